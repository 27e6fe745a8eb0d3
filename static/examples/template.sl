# Fill each # of a template with the same unknown z.
alphabet [ab#]
x := replaceAll(y, "#", z)
assert y in /a#b/
assert x in /(ab)*/
assert z in /b.*/
