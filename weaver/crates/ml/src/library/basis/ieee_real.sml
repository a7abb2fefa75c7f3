structure IEEEReal = struct
  exception Unordered

  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO

  (* The value is 0.digits times ten to the power of exp. *)
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}

  (* Rust's arithmetic knows no other mode. *)
  fun getRoundingMode () = TO_NEAREST

  fun setRoundingMode TO_NEAREST = ()
    | setRoundingMode _ = raise Fail "IEEEReal.setRoundingMode supports only TO_NEAREST"

  fun toString ({class, sign, digits, exp} : decimal_approx) =
    (if sign then "~" else "")
    ^ (case class of
         NAN => "nan"
       | INF => "inf"
       | ZERO => "0.0"
       | _ => "0." ^ concat (map intToString' digits)
              ^ (if exp = 0 then "" else "E" ^ intToString' exp))

  local
    fun withoutZeros (0 :: rest) = withoutZeros rest
      | withoutZeros digits = digits

    (* An exponent too large for any real stops growing. *)
    fun exponent getc source =
      let fun add (n, digit) = if n > 99999999999999999 then n else n * 10 + digit
          fun signed (isNegative, start) =
            Option.map (fn (n, rest) => (if isNegative then ~ n else n, rest))
              (Scanning'.number ([], add, 0) 10 getc start)
          val start = Option.map (Scanning'.sign getc) (Scanning'.after "e" getc source)
      in getOpt (Option.mapPartial signed start, (0, source)) end
  in
    fun scan getc source =
      let val (sign, start) = Scanning'.sign getc (StringCvt.skipWS getc source)
          fun plain class = {class = class, sign = sign, digits = [], exp = 0}
          fun named [] = NONE
            | named ((name, class) :: others) =
                case Scanning'.after name getc start of
                  SOME rest => SOME (plain class, rest)
                | NONE => named others
      in
        case Scanning'.decimal getc start of
          NONE => named [("infinity", INF), ("inf", INF), ("nan", NAN)]
        | SOME (whole, fraction, rest) =>
            let val (scale, rest) = exponent getc rest
                val significant = withoutZeros (whole @ fraction)
                val exp = scale + length significant - length fraction
            in
              case rev (withoutZeros (rev significant)) of
                [] => SOME (plain ZERO, rest)
              | digits => SOME ({class = NORMAL, sign = sign, digits = digits, exp = exp}, rest)
            end
      end
  end

  fun fromString s = StringCvt.scanString scan s
end
