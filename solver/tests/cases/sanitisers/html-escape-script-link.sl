# Escaping does nothing about the scheme of a link.
tag := "<a href=\"" + htmlEscape(trim(link)) + "\">"
assert not startsWith(link, "javascript:")
assert startsWith(tag, "<a href=\"javascript:")
