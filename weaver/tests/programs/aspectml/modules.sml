(* Structures, signatures and functors. *)
fun line s = print (s ^ "\n")

signature ORDERED = sig type t val compare : t * t -> order end
signature BAG = sig
  type item
  eqtype bag
  exception Exhausted
  val empty : bag
  val add : item * bag -> bag
  val least : bag -> item
end

functor Bag (eqtype t val compare : t * t -> order) :> BAG where type item = t = struct
  type item = t
  datatype bag = Nil | Heap of t * bag list
  exception Exhausted
  val empty = Nil
  fun add (x, Nil) = Heap (x, [])
    | add (x, heap as Heap (y, below)) = if compare (x, y) = LESS then Heap (x, [heap]) else Heap (y, Heap (x, []) :: below)
  fun least (Heap (x, _)) = x | least Nil = raise Exhausted
end
functor Reverse (O : ORDERED) : ORDERED = struct type t = O.t fun compare (a, b) = O.compare (b, a) end

structure Ints = Bag (type t = int val compare = Int.compare)
structure Words = Bag (Reverse (struct type t = string val compare = String.compare end));
line (Int.toString (Ints.least (foldl Ints.add Ints.empty [3, 1, 2])) ^ Words.least (foldl Words.add Words.empty ["a", "c", "b"]));
line (Words.least Words.empty handle Ints.Exhausted => "wrong" | Words.Exhausted => Bool.toString (Ints.empty = Ints.empty));

signature SHOWN = sig type 'a t val show : ('a -> string) -> 'a t -> string end
signature TREE = sig
  include SHOWN
  datatype 'a view = Tip | Fork of 'a t * 'a t
  structure Build : sig val one : 'a -> 'a t val join : 'a t * 'a t -> 'a t end
  val view : 'a t -> 'a view
end
structure Tree :> TREE = struct
  datatype 'a t = One of 'a | Join of 'a t * 'a t
  datatype 'a view = Tip | Fork of 'a t * 'a t
  fun show f (One a) = f a | show f (Join (l, r)) = "(" ^ show f l ^ show f r ^ ")"
  structure Build = struct val one = One val join = Join end
  fun view (Join pair) = Fork pair | view _ = Tip
end
local open Tree Tree.Build in
  val tree = join (one 1, join (one 2, one 3))
  val _ = line (case view tree of Fork (_, right) => show Int.toString right | Tip => "tip")
end
structure Copy = let val mark = "!" in struct datatype view = datatype Tree.view val mark = mark end end
structure Narrow : sig val id : int -> int type step val step : step val run : step -> int end =
  struct fun id x = x type step = int -> int val step = ~ fun run (f : step) = f 1 end
structure Hidden :> sig type step val step : step val run : step -> int end = Narrow;
line ((case Tree.view (Tree.Build.one ()) of Copy.Tip => Copy.mark | _ => "?") ^ Int.toString (Narrow.step (Narrow.id 2) + Hidden.run Hidden.step));
