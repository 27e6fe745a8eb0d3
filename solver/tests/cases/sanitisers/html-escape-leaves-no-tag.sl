# Can escaped text open or close a tag?
out := htmlEscape(comment)
assert out in /.*[<>].*/
