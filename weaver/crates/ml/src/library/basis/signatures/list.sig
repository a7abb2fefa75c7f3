signature LIST = sig
  datatype list = datatype list
  exception Empty

  val null : 'a list -> bool and length : 'a list -> int
  val hd : 'a list -> 'a and last : 'a list -> 'a and nth : 'a list * int -> 'a
  val tl : 'a list -> 'a list and rev : 'a list -> 'a list
  val getItem : 'a list -> ('a * 'a list) option
  val take : 'a list * int -> 'a list and drop : 'a list * int -> 'a list
  val @ : 'a list * 'a list -> 'a list and revAppend : 'a list * 'a list -> 'a list
  val concat : 'a list list -> 'a list and tabulate : int * (int -> 'a) -> 'a list
  val app : ('a -> unit) -> 'a list -> unit and map : ('a -> 'b) -> 'a list -> 'b list
  val mapPartial : ('a -> 'b option) -> 'a list -> 'b list
  val find : ('a -> bool) -> 'a list -> 'a option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
  val exists : ('a -> bool) -> 'a list -> bool and all : ('a -> bool) -> 'a list -> bool
  val collate : ('a * 'a -> order) -> 'a list * 'a list -> order
end
