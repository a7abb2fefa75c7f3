(* Each loop makes more calls than any stack holds frames, so it ends only if they take none. *)
val turns = 2100000
fun say n = print (Int.toString n ^ "\n")

fun even 0 = true | even n = n > 0 andalso odd (n - 1)
and odd 0 = false | odd n = n < 0 orelse even (n - 1)
val () = print (Bool.toString (even turns) ^ "\n")

datatype machine = State of int * string list -> int
val state = ref (State #1)
fun resume (n, seen) = case !state of State step => step (n, seen)
val () = state := State (fn (0, seen) => length seen | (n, seen) => resume (n - 1, ["a", hd seen]))
val () = say (resume (turns, ["b"]))
