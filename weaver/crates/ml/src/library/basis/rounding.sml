(* From reals to integers. *)

structure Rounding' = struct
  val realFloor : real -> real = Primitive.floor
  val realCeil : real -> real = Primitive.ceil
  val realTrunc : real -> real = Primitive.trunc
  val realRound : real -> real = Primitive.round_ties_even

  local
    val same : real * real -> bool = Primitive.Equal
    val convert : real -> int = Primitive.Convert

    fun integer x = if same (x, x) then convert x else raise Domain
  in
    fun floor x = integer (realFloor x)
    fun ceil x = integer (realCeil x)
    fun trunc x = integer (realTrunc x)
    fun round x = integer (realRound x)
  end
end

val floor = Rounding'.floor and ceil = Rounding'.ceil
val trunc = Rounding'.trunc and round = Rounding'.round
