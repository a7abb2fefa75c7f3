(* What TinyAspect and AspectML both start from. weave knows the datatypes and the exceptions by
   their order here, and the types that an overloaded primitive can have. *)

datatype bool = false | true
datatype 'a list = nil | op :: of 'a * 'a list
datatype 'a option = NONE | SOME of 'a
datatype 'a ref = ref of 'a

exception Match and Bind and Div and Overflow and Fail of string and Empty

type unit = {}

val op + : 'a * 'a -> 'a = Primitive.Add
val op - : 'a * 'a -> 'a = Primitive.Subtract
val op * : 'a * 'a -> 'a = Primitive.Multiply
val op div : 'a * 'a -> 'a = Primitive.Div
val op mod : 'a * 'a -> 'a = Primitive.Mod
val ~ : 'a -> 'a = Primitive.Negate
val abs : 'a -> 'a = Primitive.Abs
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
val intToString' : int -> string = Primitive.IntToString

fun boolToString' b = if b then "true" else "false"


fun null [] = true
  | null _ = false

fun hd (x :: _) = x
  | hd [] = raise Empty

fun tl (_ :: rest) = rest
  | tl [] = raise Empty

val length : 'a list -> int = Primitive.Size
val rev : 'a list -> 'a list = Primitive.Reverse
val revAppend' : 'a list * 'a list -> 'a list = Primitive.RevAppend
val op @ : 'a list * 'a list -> 'a list = Primitive.AppendLists
