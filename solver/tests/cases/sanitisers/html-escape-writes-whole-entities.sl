# Does every ampersand of the output start an entity?
out := htmlEscape(text)
assert out not in /([^&]|&(amp|lt|gt|quot|#39);)*/
