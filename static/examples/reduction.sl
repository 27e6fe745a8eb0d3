# Open the Reduction tab to see the paper
# remove replaceAll, concatenation and
# reverse in turn.
alphabet [ab]
y := replaceAll(x, "a", "ab")
z := y + reverse(x)
assert z in /ab*a/
