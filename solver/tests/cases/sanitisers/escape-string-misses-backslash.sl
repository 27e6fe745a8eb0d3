# Escaping quotes but not backslashes lets a name end its SQL string.
query := "SELECT * FROM users WHERE name = '" + escapeString(name) + "'"
assert query in /SELECT \* FROM users WHERE name = '([^'\\]|\\.)*' OR 1=1 --.*/
