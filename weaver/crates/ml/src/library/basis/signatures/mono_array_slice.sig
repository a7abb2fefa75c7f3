signature MONO_ARRAY_SLICE = sig
  type elem and array and slice and vector and vector_slice

  val full : array -> slice and base : slice -> array * int * int
  val slice : array * int * int option -> slice
  val subslice : slice * int * int option -> slice
  val isEmpty : slice -> bool and getItem : slice -> (elem * slice) option
  val update : slice * int * elem -> unit and vector : slice -> vector
  val copy : {src : slice, dst : array, di : int} -> unit
  val copyVec : {src : vector_slice, dst : array, di : int} -> unit
  val modifyi : (int * elem -> elem) -> slice -> unit and modify : (elem -> elem) -> slice -> unit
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
