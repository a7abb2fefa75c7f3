signature ARRAY = sig
  type 'a array = 'a array and 'a vector = 'a vector

  val maxLen : int
  val fromList : 'a list -> 'a array and tabulate : int * (int -> 'a) -> 'a array
  val array : int * 'a -> 'a array
  val update : 'a array * int * 'a -> unit and vector : 'a array -> 'a vector
  val copy : {src : 'a array, dst : 'a array, di : int} -> unit
  val copyVec : {src : 'a vector, dst : 'a array, di : int} -> unit
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit and modify : ('a -> 'a) -> 'a array -> unit
  val length : 'a array -> int and sub : 'a array * int -> 'a
  val appi : (int * 'a -> unit) -> 'a array -> unit and app : ('a -> unit) -> 'a array -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
  val find : ('a -> bool) -> 'a array -> 'a option
  val exists : ('a -> bool) -> 'a array -> bool and all : ('a -> bool) -> 'a array -> bool
  val collate : ('a * 'a -> order) -> 'a array * 'a array -> order
end
