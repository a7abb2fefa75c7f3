infix 5 <+
fun items <+ item = items @ [item]
val items = 1 :: 2 * 3 :: [] <+ 4
