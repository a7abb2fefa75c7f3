structure Time = struct
  exception Time

  local
    datatype time = Nanoseconds of int

    val clock : unit -> int = Primitive.now
    val large : int -> intInf' = Primitive.Convert
    val small : intInf' -> int = Primitive.Convert
    val quot : int * int -> int = Primitive.Quot

    fun inUnits unit (Nanoseconds n) = large (quot (n, unit))
    fun ofUnits unit count = Nanoseconds (small count * unit) handle Overflow => raise Time

    fun tenTo 0 = 1
      | tenTo power = 10 * tenTo (power - 1)
  in
    type time = time

    val zeroTime = Nanoseconds 0 and ofNanoseconds' = Nanoseconds

    fun now () = Nanoseconds (clock ())

    fun toSeconds t = inUnits 1000000000 t
    fun toMilliseconds t = inUnits 1000000 t
    fun toMicroseconds t = inUnits 1000 t
    fun toNanoseconds t = inUnits 1 t
    fun fromSeconds n = ofUnits 1000000000 n
    fun fromMilliseconds n = ofUnits 1000000 n
    fun fromMicroseconds n = ofUnits 1000 n
    fun fromNanoseconds n = ofUnits 1 n

    fun toReal (Nanoseconds n) = real n / 1E9

    fun fromReal x =
      Nanoseconds (round (x * 1E9)) handle Overflow => raise Time | Domain => raise Time

    fun fmt places (Nanoseconds n) =
      let val kept = if places < 0 then raise Size else if places > 9 then 9 else places
          val unit = tenTo (9 - kept)
          val whole = quot (n, unit)
          val count = abs whole + (if 2 * abs (n - whole * unit) >= unit then 1 else 0)
          val fraction = StringCvt.padLeft #"0" kept (intToString' (count mod tenTo kept))
      in
        (if n < 0 then "~" else "") ^ intToString' (count div tenTo kept)
        ^ (if places = 0 then "" else "." ^ StringCvt.padRight #"0" places fraction)
      end

    fun toString t = fmt 3 t

    fun scan getc source =
      let val (isNegative, start) = Scanning'.sign getc (StringCvt.skipWS getc source)
          fun time (whole, fraction, rest) =
            let val nine = List.take (fraction @ List.tabulate (9, fn _ => 0), 9)
                val n = foldl (fn (digit, n) => n * 10 + digit) 0 (whole @ nine)
                        handle Overflow => raise Time
            in (Nanoseconds (if isNegative then ~ n else n), rest) end
      in Option.map time (Scanning'.decimal getc start) end

    fun fromString s = StringCvt.scanString scan s

    fun compare (Nanoseconds a, Nanoseconds b) =
      if a < b then LESS else if a = b then EQUAL else GREATER

    val op + = fn (Nanoseconds a, Nanoseconds b) =>
      Nanoseconds (a + b) handle Overflow => raise Time
    val op - = fn (Nanoseconds a, Nanoseconds b) =>
      Nanoseconds (a - b) handle Overflow => raise Time
    val op < = fn (Nanoseconds a, Nanoseconds b) => a < b
    val op <= = fn (Nanoseconds a, Nanoseconds b) => a <= b
    val op > = fn (Nanoseconds a, Nanoseconds b) => a > b
    val op >= = fn (Nanoseconds a, Nanoseconds b) => a >= b
  end
end
