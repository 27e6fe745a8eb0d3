# Collapsing each run of dots leaves no way up.
path := "/srv/files/" + replaceAll(file, /\.+/, ".")
assert contains(path, "..")
