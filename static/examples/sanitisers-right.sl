# Escape for JavaScript first, then for
# HTML: no name can end the string early.
escaped := addslashes(name)
attribute := htmlEscape(escaped)
js := htmlUnescape(attribute)
assert js not in /([^'\\]|\\.)*/
