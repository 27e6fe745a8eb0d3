# Capitals get a tag past the filter, and are then made small.
assert not contains(text, "<script")
out := toLower(replaceAll(text, "<script", ""))
assert contains(out, "<script")
