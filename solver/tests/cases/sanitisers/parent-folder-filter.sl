# Removing ../ once can make another.
path := "/srv/files/" + replaceAll(file, "../", "")
assert contains(path, "/../")
