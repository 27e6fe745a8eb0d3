# Changing case after escaping spoils the entities.
out := toUpper(htmlEscape(text))
assert out not in /([^&]|&(amp|lt|gt|quot|#39);)*/
