signature SUBSTRING = sig
  type substring
  eqtype char and string

  val base : substring -> string * int * int and string : substring -> string
  val full : string -> substring and substring : string * int * int -> substring
  val extract : string * int * int option -> substring
  val slice : substring * int * int option -> substring
  val size : substring -> int and isEmpty : substring -> bool and sub : substring * int -> char
  val first : substring -> char option and getc : substring -> (char * substring) option
  val triml : int -> substring -> substring and trimr : int -> substring -> substring
  val concat : substring list -> string and concatWith : string -> substring list -> string
  val explode : substring -> char list
  val isPrefix : string -> substring -> bool and isSuffix : string -> substring -> bool
  val isSubstring : string -> substring -> bool
  val compare : substring * substring -> order
  val collate : (char * char -> order) -> substring * substring -> order
  val splitl : (char -> bool) -> substring -> substring * substring
  val splitr : (char -> bool) -> substring -> substring * substring
  val splitAt : substring * int -> substring * substring
  val position : string -> substring -> substring * substring
  val dropl : (char -> bool) -> substring -> substring
  val dropr : (char -> bool) -> substring -> substring
  val takel : (char -> bool) -> substring -> substring
  val taker : (char -> bool) -> substring -> substring
  val span : substring * substring -> substring
  val translate : (char -> string) -> substring -> string
  val tokens : (char -> bool) -> substring -> substring list
  val fields : (char -> bool) -> substring -> substring list
  val app : (char -> unit) -> substring -> unit
  val foldl : (char * 'a -> 'a) -> 'a -> substring -> 'a
  val foldr : (char * 'a -> 'a) -> 'a -> substring -> 'a
end
