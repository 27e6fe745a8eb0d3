# Can x and y be glued into abab…ab, if y
# has to start with b?
z := x + y
assert z in /(ab)+/
assert y in /b.*/
