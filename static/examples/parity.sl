# Two copies of z hold an even number of
# a's.
alphabet [ab#]
x := replaceAll(y, "#", z)
assert y in /b*#b*#b*/
assert x in /b*a(b|ab*a)*/
