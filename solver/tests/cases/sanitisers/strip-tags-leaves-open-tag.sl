# The same filter lets an unclosed tag through, and the page closes it.
page := "<p>" + replaceAll(text, /<[^>]*>/, "") + "</p>"
assert page in /<p>.*<img [^>]*>/
