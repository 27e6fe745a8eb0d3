# The paper's first example: an equation,
# which is outside its fragments.
z1 := x + "ba" + y
z2 := y + "ab" + x
assert z1 == z2
