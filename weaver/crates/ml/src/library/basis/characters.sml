(* What the structures for text all start from. None of the primitives checks an index or a code. *)

structure Characters' = struct
  val code : char -> int = Primitive.Ord
  val character : int -> char = Primitive.Chr
  val at : string * int -> char = Primitive.Sub
  val cut : string * int * int -> string = Primitive.Substring
  val implode : char list -> string = Primitive.Implode
  val concat : string list -> string = Primitive.Concat

  val maxSize = 2147483647

  fun explode s =
    let fun gather (0, done) = done
          | gather (i, done) = gather (i - 1, at (s, i - 1) :: done)
    in gather (size s, []) end

  fun occursAt (part, s, start) =
    let fun from i = i = size part orelse at (part, i) = at (s, start + i) andalso from (i + 1)
    in start >= 0 andalso size part <= size s - start andalso from 0 end

  fun isSpace c = c = #" " orelse #"\t" <= c andalso c <= #"\r"
  fun toLower c = if #"A" <= c andalso c <= #"Z" then character (code c + 32) else c
end
