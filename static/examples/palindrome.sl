# A palindrome ends as it begins.
alphabet [ab]
y := x + reverse(x)
assert y in /a.*b/
