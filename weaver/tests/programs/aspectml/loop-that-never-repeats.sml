fun walk (0, 1) = 1
  | walk (1, 0) = 2
  | walk (_, b) = walk (raise Div, b)
val _ = print (Int.toString (walk (0, 1) + (walk (5, 5) handle Div => 10)) ^ "\n")
