# With "or", the search tries one path at
# a time.
y := x + "!"
assert x in /a+/ or x in /b+/
assert y in /.b!/ or y in /c.*/
