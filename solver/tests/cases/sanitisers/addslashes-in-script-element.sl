# A well-formed JavaScript string can still end the script element around it.
code := "var name = '" + addslashes(name) + "';"
assert toLower(code) in /.*<\/script.*/
