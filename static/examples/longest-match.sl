# The paper's example of leftmost, longest
# matching.
y := replaceAll("aababaab", /(ab)+/, z)
assert y == "acac"
