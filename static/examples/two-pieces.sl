# Two calls of split may pick different
# pieces.
alphabet [ab-]
assert x == "a-b"
y := split(x, "-")
z := split(x, "-")
assert y in /a.*/
assert z in /.*b/
