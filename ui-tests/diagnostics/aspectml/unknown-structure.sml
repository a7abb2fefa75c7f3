structure Queue = struct val empty = [] end
structure Q = Qeueu
val a = Q.empty
open Q
val b = empty
