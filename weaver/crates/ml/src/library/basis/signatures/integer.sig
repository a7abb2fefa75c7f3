signature INTEGER = sig
  eqtype int

  val precision : int' option and minInt : int option and maxInt : int option
  val toInt : int -> int' and fromInt : int' -> int
  val toLarge : int -> intInf' and fromLarge : intInf' -> int
  val + : int * int -> int and - : int * int -> int and * : int * int -> int
  val div : int * int -> int and mod : int * int -> int
  val quot : int * int -> int and rem : int * int -> int
  val min : int * int -> int and max : int * int -> int
  val ~ : int -> int and abs : int -> int
  val sign : int -> int' and sameSign : int * int -> bool
  val compare : int * int -> order
  val < : int * int -> bool and <= : int * int -> bool
  val > : int * int -> bool and >= : int * int -> bool
  val fmt : StringCvt.radix -> int -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (int, 'a) StringCvt.reader
  val toString : int -> string and fromString : string -> int option
end
