# Escape for JavaScript first, then for
# HTML: no name can end the string early.
quoted := addslashes(name)
attribute := htmlEscape(quoted)
js := htmlUnescape(attribute)
assert js not in /([^'\\]|\\.)*/
