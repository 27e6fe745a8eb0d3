# Each # is filled with an unknown z.
alphabet [ab#]
x := replaceAll(y, "#", z)
assert y in /a#b/
assert x in /(ab)*/
assert z in /b.*/
