# Trimming takes line breaks off the ends only.
header := "Location: " + trim(target)
assert contains(header, "\r\nSet-Cookie:")
