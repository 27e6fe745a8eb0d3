; Four countries all border one another.
; Are three colours enough for the map?
(declare-const be String)
(declare-const de String)
(declare-const fr String)
(declare-const lu String)
(define-fun colour ((c String)) Bool
  (or (= c "red") (= c "green") (= c "blue")))
(assert (colour be))
(assert (colour de))
(assert (colour fr))
(assert (colour lu))
(assert (distinct be de fr lu))
(check-sat)
