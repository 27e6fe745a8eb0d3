# Of two powers of ab, the longer
# contains the shorter.
assert x in /(ab)*/ and y in /(ab)*/
assert len(x) >= len(y)
assert not contains(x, y)
