# A name goes between quotes in an
# onclick. The browser decodes entities
# first. Can the script then meet a bare
# quote?
html := htmlEscape(name)
attribute := escapeString(html)
js := htmlUnescape(attribute)
assert js not in /([^'\\]|\\.)*/
