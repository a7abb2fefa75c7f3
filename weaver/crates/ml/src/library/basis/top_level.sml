(* The top level's types, its exceptions, and the functions that belong to no other structure. *)

datatype order = LESS | EQUAL | GREATER
exception Chr and Domain and Option and Size and Span and Subscript

(* For the structures and signatures that declare types of these names. *)
type int' = int and word' = word and real' = real

(* A whole, the index at which a part of it starts, and the length of that part. *)
datatype 'whole slice' = Slice' of 'whole * int * int
type substring = string slice'

val op / : real * real -> real = Primitive.Quot
val real : int -> real = Primitive.Convert
val exnName : exn -> string = Primitive.ExnName

fun (f o g) x = f (g x)
fun first before () = first

functor Ordered' (type t) = struct
  fun compare (a : t, b) = if a < b then LESS else if a = b then EQUAL else GREATER

  val op < : t * t -> bool = Primitive.Less
  val op <= : t * t -> bool = Primitive.LessOrEqual
  val op > : t * t -> bool = Primitive.Greater
  val op >= : t * t -> bool = Primitive.GreaterOrEqual
end
