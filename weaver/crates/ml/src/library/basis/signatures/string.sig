signature STRING = sig
  eqtype string and char

  val maxSize : int and size : string -> int and sub : string * int -> char
  val extract : string * int * int option -> string and substring : string * int * int -> string
  val ^ : string * string -> string and str : char -> string
  val concat : string list -> string and concatWith : string -> string list -> string
  val implode : char list -> string and explode : string -> char list
  val map : (char -> char) -> string -> string
  val translate : (char -> string) -> string -> string
  val tokens : (char -> bool) -> string -> string list
  val fields : (char -> bool) -> string -> string list
  val isPrefix : string -> string -> bool and isSuffix : string -> string -> bool
  val isSubstring : string -> string -> bool
  val compare : string * string -> order
  val collate : (char * char -> order) -> string * string -> order
  val < : string * string -> bool and <= : string * string -> bool
  val > : string * string -> bool and >= : string * string -> bool
  val toString : string -> String.string and fromString : String.string -> string option
  val toCString : string -> String.string and fromCString : String.string -> string option
  val scan : (char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
end
