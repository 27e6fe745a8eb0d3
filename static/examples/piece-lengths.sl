# After the paper's Python example: can a
# piece of s be no longer than a piece of
# t?
alphabet [a-]
assert s in /aa+(-aa+)*/
assert t in /aa?(-aa?)+/
x := split(s, "-")
y := split(t, "-")
assert len(x) <= len(y)
