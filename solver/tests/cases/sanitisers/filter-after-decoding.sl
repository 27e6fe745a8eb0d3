# The same filter is sound once it runs last.
out := replaceAll(htmlUnescape(text), /[<>]/, "")
assert contains(out, "<script>")
