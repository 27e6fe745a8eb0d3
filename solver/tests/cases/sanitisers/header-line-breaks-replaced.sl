# Can a header value span two lines, or end in a blank?
value := trim(replaceAll(target, /[\r\n]+/, " "))
assert value in /.*[\r\n].*|.* /
