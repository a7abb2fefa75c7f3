datatype pronoun = he | she | it
signature TRUTH = sig val true : bool end
signature LAMP = sig datatype state = On | Off end where type state = int list * int
val shelf = ref []
datatype fruit = Fig
val () = shelf := [Fig]
functor Box (type t) = struct datatype box = Box of t signature INNER = sig end end
structure Ints = Box (type t = int)
val same = Ints.Box 1 = Ints.Box 1
val found = ref NONE;
val () = found := SOME "late"
local open String in fun isShort s = size s < 3 and precedes (a, b) = a < b end;
val () = ignore (precedes ("a", "b"))
fun op = (a, _) = a
