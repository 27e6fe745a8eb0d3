# With a fixed replacement, replaceAll is
# a transducer.
alphabet [ab#]
x := replaceAll(y, "#", "ab")
assert x in /(ab)*/
assert y in /.*#.*/
