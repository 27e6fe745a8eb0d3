# A filter that runs before decoding misses encoded tags.
filtered := replaceAll(text, /[<>]/, "")
out := htmlUnescape(filtered)
assert contains(out, "<script>")
