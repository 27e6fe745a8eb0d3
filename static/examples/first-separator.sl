# The text before the first separator
# never holds one, whatever it is.
assert len(sep) > 0
key := substr(line, 0, indexOf(line, sep))
assert contains(key, sep)
