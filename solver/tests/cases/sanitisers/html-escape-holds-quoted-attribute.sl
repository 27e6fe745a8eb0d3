# Can an escaped title leave its quoted attribute?
tag := "<a title=\"" + htmlEscape(title) + "\">"
assert tag not in /<a title="[^"<>]*">/
