(* The printed forms of finite reals that are not negative. *)

structure RealText' = struct
  (* These have Rust's forms, `1.250e-3` and `0.001`. *)
  val scientific : real * int -> string = Primitive.real_as_scientific
  val fixed : real * int -> string = Primitive.real_as_fixed
  val parse : string -> real = Primitive.real_from_text

  (* The precision that gives just the digits which tell a real apart. *)
  val shortest = ~1

  fun zeros count = StringCvt.padLeft #"0" count ""

  (* The digits, and the power of ten that the first of them stands for. *)
  fun decimal (x, precision) =
    let val text = scientific (x, precision)
        fun marker i = if String.sub (text, i) = #"e" then i else marker (i - 1)
        val at = marker (size text - 1)
        val isNegative = String.sub (text, at + 1) = #"-"
        fun add (c, n) = if Char.isDigit c then n * 10 + ord c - ord #"0" else n
        val power = foldl add 0 (explode (String.extract (text, at, NONE)))
        val fraction = if at > 1 then substring (text, 2, at - 2) else ""
    in (substring (text, 0, 1) ^ fraction, if isNegative then ~ power else power) end

  fun withExponent (digits, power) =
    substring (digits, 0, 1) ^ (if size digits > 1 then "." else "")
    ^ String.extract (digits, 1, NONE) ^ "E" ^ intToString' power

  fun general (x, precision) =
    let val (all, power) = decimal (x, precision - 1)
        fun needed n = if n > 1 andalso String.sub (all, n - 1) = #"0" then needed (n - 1) else n
        val digits = substring (all, 0, needed (size all))
    in
      if power < ~6 orelse power >= precision then withExponent (digits, power)
      else if power < 0 then "0." ^ zeros (~1 - power) ^ digits
      else if size digits <= power + 1 then digits ^ zeros (power + 1 - size digits) ^ ".0"
      else substring (digits, 0, power + 1) ^ "." ^ String.extract (digits, power + 1, NONE)
    end
end
