val a = Array.array (3, 0)
fun half (x : real) = x / x
val b = List.collate
val c = String.concatwith
val d = TextIO.print
