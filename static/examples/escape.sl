# After escaping, can a quote lack its
# backslash?
transducer escape {
  start q
  accept q
  q -> q on "'" emit "\\" same
  q -> q on [^'] emit same
}
y := escape(x)
assert y in /(.*[^\\])?'.*/
