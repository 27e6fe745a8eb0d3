# A name goes between quotes in an
# onclick. The browser decodes entities
# first. Can the script then meet a bare
# quote?
escaped := htmlEscape(name)
attribute := addslashes(escaped)
js := htmlUnescape(attribute)
assert js not in /([^'\\]|\\.)*/
