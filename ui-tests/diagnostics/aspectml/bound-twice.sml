val (a, b) = (1, 2) and (b, c) = (3, 4)
val f = 1 and rec f = fn x => x
