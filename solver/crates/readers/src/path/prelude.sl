# The functions that every program can call. A definition of your own with the same name wins.

# ASCII letters only.
transducer toUpper {
  start q
  accept q
  q -> q on [a-z] emit same-32
  q -> q on [^a-z] emit same
}

transducer toLower {
  start q
  accept q
  q -> q on [A-Z] emit same+32
  q -> q on [^A-Z] emit same
}

# At a blank after some text, it guesses whether more text follows. Only one guess can accept.
transducer trim {
  start leading
  accept leading, text, trailing
  leading -> leading on [ \t\r\n]
  leading -> text on [^ \t\r\n] emit same
  text -> text on [^ \t\r\n] emit same
  text -> gap on [ \t\r\n] emit same
  gap -> gap on [ \t\r\n] emit same
  gap -> text on [^ \t\r\n] emit same
  text -> trailing on [ \t\r\n]
  trailing -> trailing on [ \t\r\n]
}

# The paper's example. It leaves backslashes as they are.
transducer escapeString {
  start q
  accept q
  q -> q on ['"] emit "\\" same
  q -> q on [^'"] emit same
}

transducer addslashes {
  start q
  accept q
  q -> q on ['"\\] emit "\\" same
  q -> q on "\0" emit "\\0"
  q -> q on [^'"\\\0] emit same
}

transducer htmlEscape {
  start q
  accept q
  q -> q on "&" emit "&amp;"
  q -> q on "<" emit "&lt;"
  q -> q on ">" emit "&gt;"
  q -> q on "\"" emit "&quot;"
  q -> q on "'" emit "&#39;"
  q -> q on [^&<>"'] emit same
}

# One pass, so "&amp;lt;" becomes "&lt;". A state such as _qu holds back the text "&qu" until it is
# clear whether that starts an entity.
transducer htmlUnescape {
  start text
  accept text, done
  text -> text on [^&] emit same
  text -> _ on "&"

  _ -> _a on "a"
  _ -> _l on "l"
  _ -> _g on "g"
  _ -> _q on "q"
  _ -> _n on "#"
  _ -> text on [^algq#&] emit "&" same
  _ -> _ on "&" emit "&"
  _ -> done on "" emit "&"

  _a -> _am on "m"
  _a -> text on [^m&] emit "&a" same
  _a -> _ on "&" emit "&a"
  _a -> done on "" emit "&a"

  _am -> _amp on "p"
  _am -> text on [^p&] emit "&am" same
  _am -> _ on "&" emit "&am"
  _am -> done on "" emit "&am"

  _amp -> text on ";" emit "&"
  _amp -> text on [^;&] emit "&amp" same
  _amp -> _ on "&" emit "&amp"
  _amp -> done on "" emit "&amp"

  _l -> _lt on "t"
  _l -> text on [^t&] emit "&l" same
  _l -> _ on "&" emit "&l"
  _l -> done on "" emit "&l"

  _lt -> text on ";" emit "<"
  _lt -> text on [^;&] emit "&lt" same
  _lt -> _ on "&" emit "&lt"
  _lt -> done on "" emit "&lt"

  _g -> _gt on "t"
  _g -> text on [^t&] emit "&g" same
  _g -> _ on "&" emit "&g"
  _g -> done on "" emit "&g"

  _gt -> text on ";" emit ">"
  _gt -> text on [^;&] emit "&gt" same
  _gt -> _ on "&" emit "&gt"
  _gt -> done on "" emit "&gt"

  _q -> _qu on "u"
  _q -> text on [^u&] emit "&q" same
  _q -> _ on "&" emit "&q"
  _q -> done on "" emit "&q"

  _qu -> _quo on "o"
  _qu -> text on [^o&] emit "&qu" same
  _qu -> _ on "&" emit "&qu"
  _qu -> done on "" emit "&qu"

  _quo -> _quot on "t"
  _quo -> text on [^t&] emit "&quo" same
  _quo -> _ on "&" emit "&quo"
  _quo -> done on "" emit "&quo"

  _quot -> text on ";" emit "\""
  _quot -> text on [^;&] emit "&quot" same
  _quot -> _ on "&" emit "&quot"
  _quot -> done on "" emit "&quot"

  _n -> _n3 on "3"
  _n -> text on [^3&] emit "&#" same
  _n -> _ on "&" emit "&#"
  _n -> done on "" emit "&#"

  _n3 -> _n39 on "9"
  _n3 -> text on [^9&] emit "&#3" same
  _n3 -> _ on "&" emit "&#3"
  _n3 -> done on "" emit "&#3"

  _n39 -> text on ";" emit "'"
  _n39 -> text on [^;&] emit "&#39" same
  _n39 -> _ on "&" emit "&#39"
  _n39 -> done on "" emit "&#39"
}
