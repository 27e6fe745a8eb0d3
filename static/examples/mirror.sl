# A two-way transducer writes x, then x
# backwards.
alphabet [ab]
twoway mirror {
  start go
  accept done
  go -> go on begin move right
  go -> go on any emit same move right
  go -> back on end move left
  back -> back on any emit same move left
  back -> done on begin move right
  done -> done on any move right
}
y := mirror(x)
assert y in /ab*a/
