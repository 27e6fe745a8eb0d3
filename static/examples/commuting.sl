# What commutes with "ab" is "ab" repeated,
# so it never has two b's in a row.
assert x + "ab" == "ab" + x
assert contains(x, "bb")
