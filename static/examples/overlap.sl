# x stands opposite itself, two letters on.
# Can it have two b's in a row?
assert x + y + z + y == "ab" + x + z + x + z
assert contains(x, "bb")
