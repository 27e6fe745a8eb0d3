# split gives any one piece. Each
# assertion has a piece that suits it, but
# no piece suits both.
alphabet [ab-]
assert x == "a-b"
y := split(x, "-")
assert y in /a.*/
assert y in /.*b/
