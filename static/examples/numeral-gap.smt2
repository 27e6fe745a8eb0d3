; Is 12, 1212, 121212, ... ever between
; 20 and 1000?
(declare-const x String)
(assert (str.in_re x (re.+ (str.to_re "12"))))
(assert (< 20 (str.to_int x) 1000))
(check-sat)
