signature MONO_VECTOR = sig
  type vector and elem

  val maxLen : int
  val fromList : elem list -> vector and tabulate : int * (int -> elem) -> vector
  val update : vector * int * elem -> vector and concat : vector list -> vector
  val mapi : (int * elem -> elem) -> vector -> vector
  val map : (elem -> elem) -> vector -> vector
  val length : vector -> int and sub : vector * int -> elem
  val appi : (int * elem -> unit) -> vector -> unit and app : (elem -> unit) -> vector -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> vector -> 'b
  val findi : (int * elem -> bool) -> vector -> (int * elem) option
  val find : (elem -> bool) -> vector -> elem option
  val exists : (elem -> bool) -> vector -> bool and all : (elem -> bool) -> vector -> bool
  val collate : (elem * elem -> order) -> vector * vector -> order
end
