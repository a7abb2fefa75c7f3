signature ARRAY_SLICE = sig
  type 'a slice

  val full : 'a array -> 'a slice and base : 'a slice -> 'a array * int * int
  val slice : 'a array * int * int option -> 'a slice
  val subslice : 'a slice * int * int option -> 'a slice
  val isEmpty : 'a slice -> bool and getItem : 'a slice -> ('a * 'a slice) option
  val update : 'a slice * int * 'a -> unit and vector : 'a slice -> 'a vector
  val copy : {src : 'a slice, dst : 'a array, di : int} -> unit
  val copyVec : {src : 'a vector slice', dst : 'a array, di : int} -> unit
  val modifyi : (int * 'a -> 'a) -> 'a slice -> unit and modify : ('a -> 'a) -> 'a slice -> unit
  val length : 'a slice -> int and sub : 'a slice * int -> 'a
  val appi : (int * 'a -> unit) -> 'a slice -> unit and app : ('a -> unit) -> 'a slice -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val findi : (int * 'a -> bool) -> 'a slice -> (int * 'a) option
  val find : ('a -> bool) -> 'a slice -> 'a option
  val exists : ('a -> bool) -> 'a slice -> bool and all : ('a -> bool) -> 'a slice -> bool
  val collate : ('a * 'a -> order) -> 'a slice * 'a slice -> order
end
