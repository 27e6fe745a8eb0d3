# Escape for JavaScript first, then for HTML:
# no name can end the string early.
inner := htmlEscape(addslashes(name))
script := htmlUnescape("f('" + inner + "')")
assert script not in /f\('([^'\\]|\\.)*'\)/
