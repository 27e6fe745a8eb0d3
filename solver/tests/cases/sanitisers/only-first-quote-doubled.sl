# With replace in place of replaceAll, a second quote gets through.
literal := "'" + replace(name, "'", "''") + "'"
assert literal not in /'([^']|'')*'/
