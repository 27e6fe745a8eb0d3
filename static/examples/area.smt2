; Which width and height, both over 5,
; give an area of 91?
(declare-const w Int)
(declare-const h Int)
(assert (and (> w 5) (> h 5)))
(assert (= (* w h) 91))
(check-sat)
