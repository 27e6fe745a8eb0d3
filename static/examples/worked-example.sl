# The shape of the paper's worked example:
# a relation, then a concatenation.
alphabet [ab-]
automaton Nested {
  start q0
  accept q0
  q0 -> q1 on "a";  q1 -> q2 on "a"
  q2 -> q1 on "b";  q1 -> q0 on "b"
}
assert x in /-([ab]+-)+/
y1 := split(x, "-")
z := y1 + y2
assert y1 in /a+/
assert y2 in /a.*/
assert z in Nested
