signature VECTOR_SLICE = sig
  type 'a slice

  val full : 'a vector -> 'a slice and base : 'a slice -> 'a vector * int * int
  val slice : 'a vector * int * int option -> 'a slice
  val subslice : 'a slice * int * int option -> 'a slice
  val isEmpty : 'a slice -> bool and getItem : 'a slice -> ('a * 'a slice) option
  val vector : 'a slice -> 'a vector and concat : 'a slice list -> 'a vector
  val mapi : (int * 'a -> 'b) -> 'a slice -> 'b vector
  val map : ('a -> 'b) -> 'a slice -> 'b vector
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
