signature MATH = sig
  type real

  val pi : real and e : real
  val sqrt : real -> real and exp : real -> real and ln : real -> real and log10 : real -> real
  val sin : real -> real and cos : real -> real and tan : real -> real
  val asin : real -> real and acos : real -> real and atan : real -> real
  val sinh : real -> real and cosh : real -> real and tanh : real -> real
  val atan2 : real * real -> real and pow : real * real -> real
end
