structure Math = struct
  type real = real

  val pi = 3.141592653589793 and e = 2.718281828459045

  val sqrt : real -> real = Primitive.sqrt
  val sin : real -> real = Primitive.sin
  val cos : real -> real = Primitive.cos
  val tan : real -> real = Primitive.tan
  val asin : real -> real = Primitive.asin
  val acos : real -> real = Primitive.acos
  val atan : real -> real = Primitive.atan
  val atan2 : real * real -> real = Primitive.atan2
  val exp : real -> real = Primitive.exp
  val ln : real -> real = Primitive.ln
  val log10 : real -> real = Primitive.log10
  val sinh : real -> real = Primitive.sinh
  val cosh : real -> real = Primitive.cosh
  val tanh : real -> real = Primitive.tanh

  local
    val power : real * real -> real = Primitive.powf
    val same : real * real -> bool = Primitive.Equal
  in
    (* Unlike C's, it gives no number for 1 or ~1 to a power that is not finite. *)
    fun pow (x, y) =
      if same (abs x, 1.0) andalso not (same (y - y, 0.0)) then y - y else power (x, y)
  end
end
