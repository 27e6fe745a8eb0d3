# The paper's first example. An equation between
# two results is outside its fragments.
z1 := x + "ba" + y
z2 := y + "ab" + x
assert z1 == z2
