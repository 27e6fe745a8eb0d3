# Does one pass of this filter remove every <b>?
y := replaceAll(x, "<b>", "")
assert contains(y, "<b>")
