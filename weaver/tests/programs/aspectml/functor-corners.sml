fun say text = print (text ^ "\n")

structure Shapes :> sig datatype 'a tree = Leaf | Node of 'a tree * 'a end =
  struct datatype 'a tree = Leaf | Node of 'a tree * 'a end
functor Depth (T : sig datatype 'a tree = Node of 'a tree * 'a | Leaf end
                   where type 'a tree = 'a Shapes.tree) = struct
  fun depth T.Leaf = 0 | depth (Shapes.Node (rest, _)) = 1 + depth rest
  val sample : int Shapes.tree = T.Node (T.Node (Shapes.Leaf, 1), 2)
end
structure D = Depth (Shapes)
val _ = say (Int.toString (D.depth D.sample))

functor Reader () = struct fun title book = #title book end
structure R = Reader ()
val _ = say (R.title {title = "settled later", pages = 3})

signature SIGNS = sig val $ : int -> int val >> : int -> int end
functor Use (X : SIGNS) = struct
  val y = 4
  val z = X.$ y
  open X
  val all = map >> [z]
end
structure U = Use (struct fun op $ n = n * 2 fun op >> n = n + 1 end)
val _ = say (Int.toString (hd U.all))
