val mixed = 1 + 2.0
val same = 1.5 = 1.5
fun sign 0.0 = 0 | sign _ = 1
fun double x = x + x;
val three = double 1.5
