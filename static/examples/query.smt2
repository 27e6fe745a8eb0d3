; Can a user's name close the quotes of a
; query?
(set-logic QF_S)
(declare-const name String)
(declare-const query String)
(assert (= query (str.++ "id='" name "'")))
(assert (str.in_re query
  (re.++ re.all (str.to_re "'OR'") re.all)))
(check-sat)
