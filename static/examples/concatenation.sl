# Can x and y join up as abab…ab,
# if y has to start with b?
z := x + y
assert z in /(ab)+/
assert y in /b.*/
