# Escaping never makes a string shorter.
y := addslashes(x)
assert len(y) < len(x)
