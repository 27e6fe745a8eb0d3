# Text that is escaped twice and decoded once is still safe.
out := htmlUnescape(htmlEscape(htmlEscape(text)))
assert out in /.*[<>"'].*/
