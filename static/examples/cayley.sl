# The paper's example of a Cayley graph.
alphabet [01]
x := replaceAll(y, "0", z)
assert y in /(01)*/
assert z in /(10)*/
assert x in /[01]*(00|11)[01]*/
