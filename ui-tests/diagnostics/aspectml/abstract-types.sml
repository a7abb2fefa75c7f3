structure Id :> sig type t val first : t end = struct type t = int val first = 0 end
val next = Id.first + 1
functor Make () = struct datatype t = T end
structure A = Make () and B = Make ()
val mixed = [A.T, B.T]
functor Peek (type t val x : t) = struct val y = x + 1 end
