# Does a name of 10 letters always fit in 60 once it is escaped?
assert len(name) <= 10
assert len(htmlEscape(name)) > 60
