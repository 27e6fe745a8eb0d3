# The conflict on y owes nothing to how w
# is split, so the other splits of w are
# skipped.
alphabet [ab]
y := x + x
w := u + v
assert w in /(aab)*/
assert y in /ab*/
