signature INT_INF = sig
  include INTEGER

  val divMod : int * int -> int * int and quotRem : int * int -> int * int
  val pow : int * int' -> int and log2 : int -> int'
  val andb : int * int -> int and orb : int * int -> int and xorb : int * int -> int
  val notb : int -> int and << : int * word -> int and ~>> : int * word -> int
end
