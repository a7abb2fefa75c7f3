signature REAL = sig
  type real

  structure Math : MATH where type real = real

  val radix : int and precision : int
  val maxFinite : real and minPos : real and minNormalPos : real and posInf : real and negInf : real
  val + : real * real -> real and - : real * real -> real and * : real * real -> real
  val / : real * real -> real and rem : real * real -> real
  val *+ : real * real * real -> real and *- : real * real * real -> real
  val ~ : real -> real and abs : real -> real
  val min : real * real -> real and max : real * real -> real
  val sign : real -> int and signBit : real -> bool and sameSign : real * real -> bool
  val copySign : real * real -> real and nextAfter : real * real -> real
  val compare : real * real -> order and compareReal : real * real -> IEEEReal.real_order
  val < : real * real -> bool and <= : real * real -> bool
  val > : real * real -> bool and >= : real * real -> bool
  val == : real * real -> bool and != : real * real -> bool
  val ?= : real * real -> bool and unordered : real * real -> bool
  val isFinite : real -> bool and isNan : real -> bool and isNormal : real -> bool
  val class : real -> IEEEReal.float_class and checkFloat : real -> real
  val toManExp : real -> {man : real, exp : int} and fromManExp : {man : real, exp : int} -> real
  val split : real -> {whole : real, frac : real} and realMod : real -> real
  val realFloor : real -> real and realCeil : real -> real
  val realTrunc : real -> real and realRound : real -> real
  val floor : real -> int and ceil : real -> int and trunc : real -> int and round : real -> int
  val toInt : IEEEReal.rounding_mode -> real -> int and fromInt : int -> real
  val toLargeInt : IEEEReal.rounding_mode -> real -> intInf' and fromLargeInt : intInf' -> real
  val toLarge : real -> real' and fromLarge : IEEEReal.rounding_mode -> real' -> real
  val fmt : StringCvt.realfmt -> real -> string
  val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader
  val toString : real -> string and fromString : string -> real option
  val toDecimal : real -> IEEEReal.decimal_approx
  val fromDecimal : IEEEReal.decimal_approx -> real option
end
