# Can a name end the SQL string that it is put in?
query := "SELECT * FROM users WHERE name = '" + addslashes(name) + "'"
assert query not in /SELECT \* FROM users WHERE name = '([^'\\]|\\.)*'/
