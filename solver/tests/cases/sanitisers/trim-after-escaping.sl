# Can trimming cut an escape sequence in two?
literal := "'" + trim(addslashes(name)) + "'"
assert literal not in /'([^'\\]|\\.)*'/
