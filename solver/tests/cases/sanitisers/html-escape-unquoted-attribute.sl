# Without quotes around it, an escaped value can add an attribute of its own.
tag := "<input value=" + htmlEscape(value) + ">"
assert tag in /<input value=[^ ]* onfocus=[a-z]+>/
