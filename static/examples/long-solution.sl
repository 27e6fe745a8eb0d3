# A loop among the cases gives solutions
# of any length.
assert x + "ab" == "ba" + x
assert len(x) > 1000
