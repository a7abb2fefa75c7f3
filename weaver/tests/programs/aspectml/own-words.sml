(* None of AspectML's words or signs is reserved. *)
datatype 'a susp = $ of unit -> 'a
fun force ($ f) = f ()
fun return x = SOME x
fun scase x = x + 1
val (advice, after, to, label, stack) = (1, 2, 3, 4, 5)
infix 1 >> <-
fun a >> f = Option.mapPartial f a
fun cell <- value = cell := value
fun << (a, b) = a - b
infix ++
fun [r, n] ++ l = r :: n :: l | _ ++ l = l
val lazy = fn () => advice + after
val cell = ref 0;
cell <- force ($ lazy);
case scase to of 4 => print "four " | _ => ();
print (Int.toString (valOf (return (!cell) >> (fn n => return (foldl << n ([label, stack] ++ []))))) ^ "\n");
