# A word written twice has even length.
alphabet [ab]
y := x + x
assert y in /.(..)*/
