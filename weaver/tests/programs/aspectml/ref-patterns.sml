val cell = ref (SOME 0)
val (ref (SOME early), same) = (cell, fn y => y)
val _ = cell := NONE
infix 4 =
val _ = print (Int.toString (same early) ^ Bool.toString (early + 1 = 1) ^ "\n")
