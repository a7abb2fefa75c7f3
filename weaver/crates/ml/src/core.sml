(* What TinyAspect and AspectML both start from. weave knows the datatypes and the exceptions by
   their order here. *)

datatype bool = false | true
datatype 'a list = nil | op :: of 'a * 'a list
datatype 'a option = NONE | SOME of 'a
datatype 'a ref = ref of 'a

exception Match and Bind and Div and Overflow and Fail of string and Empty

type unit = {}

val op + : int * int -> int = Primitive.Add
val op - : int * int -> int = Primitive.Subtract
val op * : int * int -> int = Primitive.Multiply
val op div : int * int -> int = Primitive.Div
val op mod : int * int -> int = Primitive.Mod
val ~ : int -> int = Primitive.Negate
val op = : ''a * ''a -> bool = Primitive.Equal
val op <> : ''a * ''a -> bool = Primitive.NotEqual
val op < : 'a * 'a -> bool = Primitive.Less
val op <= : 'a * 'a -> bool = Primitive.LessOrEqual
val op > : 'a * 'a -> bool = Primitive.Greater
val op >= : 'a * 'a -> bool = Primitive.GreaterOrEqual
val not : bool -> bool = Primitive.Not
val ! : 'a ref -> 'a = Primitive.Deref
val op := : 'a ref * 'a -> unit = Primitive.Assign
val ignore : 'a -> unit = Primitive.Ignore
val op ^ : string * string -> string = Primitive.Append
val size : string -> int = Primitive.Size
val print : string -> unit = Primitive.Print
val readInt : unit -> int = Primitive.ReadInt
val intToString : int -> string = Primitive.IntToString

fun boolToString b = if b then "true" else "false"

fun abs n = if n < 0 then ~ n else n

fun null [] = true
  | null _ = false

fun hd (x :: _) = x
  | hd [] = raise Empty

fun tl (_ :: rest) = rest
  | tl [] = raise Empty

fun length list =
  let fun count ([], n) = n
        | count (_ :: rest, n) = count (rest, n + 1)
  in count (list, 0) end

fun revAppend ([], back) = back
  | revAppend (x :: rest, back) = revAppend (rest, x :: back)

fun rev list = revAppend (list, [])

fun front @ [] = front
  | front @ back = revAppend (rev front, back)
