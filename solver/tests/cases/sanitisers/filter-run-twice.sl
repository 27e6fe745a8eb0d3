# A second pass of a filter only needs one more level of nesting.
function strip(s) = replaceAll(s, "<b>", "")
out := strip(strip(text))
assert contains(out, "<b>")
