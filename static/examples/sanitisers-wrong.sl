# The browser decodes entities before the script
# runs, and may find a bare quote.
inner := escapeString(htmlEscape(name))
script := htmlUnescape("f('" + inner + "')")
assert script not in /f\('([^'\\]|\\.)*'\)/
