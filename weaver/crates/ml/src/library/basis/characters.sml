(* What the structures for text all start from. None of the primitives checks an index or a code. *)

structure Characters' = struct
  val code : char -> int = Primitive.Ord
  val character : int -> char = Primitive.Chr
  val at : string * int -> char = Primitive.Sub
  val cut : string * int * int -> string = Primitive.Substring
  val implode : char list -> string = Primitive.Implode
  val explode : string -> char list = Primitive.Explode
  val has : string * char -> bool = Primitive.Contains
  val join : string * string list -> string = Primitive.ConcatWith
  val concat : string list -> string = Primitive.Concat

  val maxSize = 2147483647

  fun occursAt (part, s, start) =
    let fun from i = i = size part orelse at (part, i) = at (s, start + i) andalso from (i + 1)
    in start >= 0 andalso size part <= size s - start andalso from 0 end

  fun isSpace c = c = #" " orelse #"\t" <= c andalso c <= #"\r"
  fun toLower c = if #"A" <= c andalso c <= #"Z" then character (code c + 32) else c
end
