(* Variables that may and may not hide one another, and names that the Rust has a use for. *)
datatype t = Only of int | Unmentioned
fun say n = print (Int.toString n ^ " ")

fun outer (v, n) = let val a = case v of Only k => let val n = k * 100 in n + n end | _ => 0 in a + n end
fun both (v, w) = case (v, w) of (Only x, Only y) => x + y | _ => (say 0; 0)
val _ = (say (outer (Only 1, 2)); say (both (Only 1, Only 2)))

fun empty flag = let val x = NONE handle _ => NONE in case x of SOME y => size y | NONE => flag end
val _ = say (empty 4)

fun value x = x + 1
fun other x = x + 2
fun pick n = (if 6 div n > 2 then value else other) handle Div => other
val _ = app (fn n => say (pick n 10)) [0, 1, 6]

datatype pointer = Rc | Shared | Frames
fun Cons (x, Ref) = x :: Ref
val _ = app (say o (fn Rc => 1 | Shared => 2 | Frames => 3)) (Cons (Rc, [Frames, Shared]))
val _ = print "\n"
