structure Real = struct
  type real = real

  structure Math = Math

  open Rounding'

  val radix = 2 and precision = 53
  val maxFinite = 1.7976931348623157E308 and minPos = 5E~324
  val minNormalPos = 2.2250738585072014E~308
  val posInf = 1.0 / 0.0 and negInf = ~1.0 / 0.0

  val == : real * real -> bool = Primitive.Equal
  val != : real * real -> bool = Primitive.NotEqual
  val rem : real * real -> real = Primitive.Rem
  val copySign : real * real -> real = Primitive.copysign
  val min : real * real -> real = Primitive.min
  val max : real * real -> real = Primitive.max
  val signBit : real -> bool = Primitive.is_sign_negative
  val fromInt = real

  fun *+ (a : real, b, c) = a * b + c
  fun *- (a : real, b, c) = a * b - c
  fun toLarge (x : real) = x
  fun fromLarge (_ : IEEEReal.rounding_mode) (x : real) = x

  val isNan : real -> bool = Primitive.is_nan
  val isFinite : real -> bool = Primitive.is_finite
  fun isNormal x = isFinite x andalso abs x >= minNormalPos
  fun unordered (a, b) = isNan a orelse isNan b
  fun ?= (a, b) = unordered (a, b) orelse == (a, b)
  fun sameSign (a, b) = signBit a = signBit b
  fun sign x = if x > 0.0 then 1 else if x < 0.0 then ~1 else if isNan x then raise Domain else 0
  fun checkFloat x = if isFinite x then x else if isNan x then raise Div else raise Overflow

  fun class x =
    if isNormal x then IEEEReal.NORMAL
    else if == (x, 0.0) then IEEEReal.ZERO
    else if isFinite x then IEEEReal.SUBNORMAL
    else if isNan x then IEEEReal.NAN
    else IEEEReal.INF

  fun compare (a, b) =
    if a < b then LESS
    else if a > b then GREATER
    else if == (a, b) then EQUAL
    else raise IEEEReal.Unordered

  fun compareReal (a, b) =
    if a < b then IEEEReal.LESS
    else if a > b then IEEEReal.GREATER
    else if == (a, b) then IEEEReal.EQUAL
    else IEEEReal.UNORDERED

  fun split x =
    let val whole = realTrunc x
    in {whole = whole, frac = copySign (if == (whole, x) then 0.0 else x - whole, x)} end

  fun realMod x = #frac (split x)

  local
    val bits : real -> word = Primitive.to_bits
    val ofBits : word -> real = Primitive.from_bits
    val intOf : word -> int = Primitive.Convert
    val wordOf : int -> word = Primitive.Convert
    val digitsOf : intInf' * int -> string = Primitive.digits
    val largeInt : int -> intInf' = Primitive.Convert

    (* The lowest bit of the exponent. *)
    val unit : word = 0wx10000000000000

    fun twoTo power = ofBits (wordOf (power + 1023) * unit)

    fun rounded IEEEReal.TO_NEAREST x = realRound x
      | rounded IEEEReal.TO_NEGINF x = realFloor x
      | rounded IEEEReal.TO_POSINF x = realCeil x
      | rounded IEEEReal.TO_ZERO x = realTrunc x

    fun digitValues digits = map (fn c => ord c - ord #"0") (explode digits)
  in
    fun toManExp x =
      if isNormal x then
        let val magnitude = bits (abs x)
        in {man = copySign (ofBits (magnitude mod unit + 0w1022 * unit), x),
            exp = intOf (magnitude div unit) - 1022}
        end
      else if isFinite x andalso != (x, 0.0) then
        let val {man, exp} = toManExp (x * twoTo 64) in {man = man, exp = exp - 64} end
      else {man = x, exp = 0}

    (* Only the last multiplication can round. *)
    fun fromManExp {man, exp} =
      let val {man, exp = own} = toManExp man
          fun within limit n = if n < ~ limit then ~ limit else if n > limit then limit else n
          val power = within 1100 (within 3000 exp + own)
      in man * twoTo (power div 2) * twoTo (power - power div 2) end

    fun nextAfter (x, target) =
      if unordered (x, target) then x + target
      else if == (x, target) orelse not (isFinite x) then x
      else if == (x, 0.0) then copySign (minPos, target)
      else if (x < target) = (x > 0.0) then ofBits (bits x + 0w1)
      else ofBits (bits x - 0w1)

    fun toInt mode x = trunc (rounded mode x)

    fun toLargeInt mode x =
      let val whole = rounded mode x in
        if isNan x then raise Domain
        else if not (isFinite x) then raise Overflow
        else
          let fun add (digit, n) = n * 10 + largeInt (if x < 0.0 then ~ digit else digit)
          in foldl add 0 (digitValues (RealText'.fixed (abs whole, 0))) end
      end

    fun fromLargeInt n =
      let val magnitude = RealText'.parse (digitsOf (abs n, 10))
      in if n < 0 then ~ magnitude else magnitude end

    fun toDecimal x =
      let val (digits, power) =
            if isFinite x andalso != (x, 0.0) then RealText'.decimal (abs x, RealText'.shortest)
            else ("", ~1)
      in {class = class x, sign = signBit x, digits = digitValues digits, exp = power + 1} end
  end

  fun fromDecimal ({class, sign, digits, exp} : IEEEReal.decimal_approx) =
    let fun signed x = SOME (copySign (x, if sign then ~1.0 else 1.0))
        val power = String.map (fn #"~" => #"-" | c => c) (intToString' exp)
    in
      case class of
        IEEEReal.ZERO => signed 0.0
      | IEEEReal.INF => signed posInf
      | IEEEReal.NAN => signed (posInf * 0.0)
      | _ =>
          if List.exists (fn digit => digit < 0 orelse digit > 9) digits then NONE
          else signed (RealText'.parse ("0." ^ concat (map intToString' digits) ^ "0e" ^ power))
    end

  fun scan getc source =
    Option.map (fn (decimal, rest) => (valOf (fromDecimal decimal), rest))
      (IEEEReal.scan getc source)

  fun fromString s = StringCvt.scanString scan s

  local
    fun signed (x, digits) =
      if isNan x then "nan"
      else (if signBit x then "~" else "") ^ (if isFinite x then digits else "inf")

    fun magnitude x = if isFinite x then abs x else 0.0
    fun checked (least, n) = if n < least orelse n > String.maxSize then raise Size else n

    fun general (x, precision) = signed (x, RealText'.general (magnitude x, precision))
    fun fixed precision x = signed (x, RealText'.fixed (magnitude x, precision))

    fun scientific precision x =
      signed (x, RealText'.withExponent (RealText'.decimal (magnitude x, precision)))
  in
    (* It raises `Size` as soon as it has the format. *)
    fun fmt (StringCvt.SCI precision) = scientific (checked (0, getOpt (precision, 6)))
      | fmt (StringCvt.FIX precision) = fixed (checked (0, getOpt (precision, 6)))
      | fmt (StringCvt.GEN precision) =
          let val precision = checked (1, getOpt (precision, 12))
          in fn x => general (x, precision) end
      | fmt StringCvt.EXACT = (fn x => if isNan x then "nan" else IEEEReal.toString (toDecimal x))

    fun toString x = general (x, 12)
  end

  val op + : real * real -> real = Primitive.Add
  val op - : real * real -> real = Primitive.Subtract
  val op * : real * real -> real = Primitive.Multiply
  val op / = op /
  val ~ : real -> real = Primitive.Negate
  val abs : real -> real = Primitive.Abs
  val op < : real * real -> bool = Primitive.Less
  val op <= : real * real -> bool = Primitive.LessOrEqual
  val op > : real * real -> bool = Primitive.Greater
  val op >= : real * real -> bool = Primitive.GreaterOrEqual
end

structure Real64 = Real
structure LargeReal = Real
