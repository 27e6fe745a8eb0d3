# Can a whole tag survive a filter that removes everything from < to the next >?
out := replaceAll(text, /<[^>]*>/, "")
assert out in /.*<.*>.*/
