# Standard SQL doubles each quote.
literal := "'" + replaceAll(name, "'", "''") + "'"
assert literal not in /'([^']|'')*'/
