# Does one pass remove every <b>?
y := replaceAll(x, "<b>", "")
assert contains(y, "<b>")
