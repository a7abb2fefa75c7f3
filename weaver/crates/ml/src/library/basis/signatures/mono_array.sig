signature MONO_ARRAY = sig
  eqtype array
  type elem and vector

  val maxLen : int
  val fromList : elem list -> array and tabulate : int * (int -> elem) -> array
  val array : int * elem -> array
  val update : array * int * elem -> unit and vector : array -> vector
  val copy : {src : array, dst : array, di : int} -> unit
  val copyVec : {src : vector, dst : array, di : int} -> unit
  val modifyi : (int * elem -> elem) -> array -> unit and modify : (elem -> elem) -> array -> unit
  val length : array -> int and sub : array * int -> elem
  val appi : (int * elem -> unit) -> array -> unit and app : (elem -> unit) -> array -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> array -> 'b
  val findi : (int * elem -> bool) -> array -> (int * elem) option
  val find : (elem -> bool) -> array -> elem option
  val exists : (elem -> bool) -> array -> bool and all : (elem -> bool) -> array -> bool
  val collate : (elem * elem -> order) -> array * array -> order
end
