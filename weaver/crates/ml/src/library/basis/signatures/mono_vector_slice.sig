signature MONO_VECTOR_SLICE = sig
  type elem and vector and slice

  val full : vector -> slice and base : slice -> vector * int * int
  val slice : vector * int * int option -> slice
  val subslice : slice * int * int option -> slice
  val isEmpty : slice -> bool and getItem : slice -> (elem * slice) option
  val vector : slice -> vector and concat : slice list -> vector
  val mapi : (int * elem -> elem) -> slice -> vector
  val map : (elem -> elem) -> slice -> vector
  val length : slice -> int and sub : slice * int -> elem
  val appi : (int * elem -> unit) -> slice -> unit and app : (elem -> unit) -> slice -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val findi : (int * elem -> bool) -> slice -> (int * elem) option
  val find : (elem -> bool) -> slice -> elem option
  val exists : (elem -> bool) -> slice -> bool and all : (elem -> bool) -> slice -> bool
  val collate : (elem * elem -> order) -> slice * slice -> order
end
