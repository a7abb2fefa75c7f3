(* The parts of the `scan` functions. Each takes a reader of characters and where it stands. *)

structure Scanning' = struct
  local open Characters' in
    fun base StringCvt.BIN = 2
      | base StringCvt.OCT = 8
      | base StringCvt.DEC = 10
      | base StringCvt.HEX = 16

    fun following (text, ignoresCase) getc source =
      let fun fits (c, i) = (if ignoresCase then toLower c else c) = at (text, i)
          fun from (i, source) =
            if i = size text then SOME source
            else case getc source of
              SOME (c, rest) => if fits (c, i) then from (i + 1, rest) else NONE
            | NONE => NONE
      in from (0, source) end

    (* What follows `text`, which is in lower case and matches either. *)
    fun after text getc source = following (text, true) getc source

    fun digit base getc source =
      case getc source of
        SOME (c, rest) =>
          let val value =
                if #"0" <= c andalso c <= #"9" then code c - code #"0"
                else if toLower c >= #"a" then code (toLower c) - code #"a" + 10
                else base
          in if value < base then SOME (value, rest) else NONE end
      | NONE => NONE

    (* Folds over at most `most` digits, and counts them. *)
    fun digits (base, most) add start getc source =
      let fun gather (total, count, source) =
            case if count = most then NONE else digit base getc source of
              SOME (value, rest) => gather (add (total, value), count + 1, rest)
            | NONE => (total, count, source)
      in gather (start, 0, source) end

    (* A prefix such as `0x` counts only before a digit. *)
    fun number ([], add, zero) base getc source =
          (case digits (base, maxSize) add zero getc source of
             (_, 0, _) => NONE
           | (total, _, rest) => SOME (total, rest))
      | number (prefix :: others, add, zero) base getc source =
          let val prefixed =
                case following (prefix, false) getc source of
                  SOME rest => number ([], add, zero) base getc rest
                | NONE => NONE
          in if isSome prefixed then prefixed else number (others, add, zero) base getc source end

    (* Whether the sign is a minus, and what follows it. *)
    fun sign getc source =
      case getc source of
        SOME (#"+", rest) => (false, rest)
      | SOME (#"~", rest) => (true, rest)
      | SOME (#"-", rest) => (true, rest)
      | _ => (false, source)

    (* The decimal digits before and after the point of `1`, `1.5` or `.5`. *)
    fun decimal getc source =
      let fun run source =
            let val (done, _, rest) = digits (10, maxSize) (fn (ds, d) => d :: ds) [] getc source
            in (rev done, rest) end
          val (whole, rest) = run source
      in
        case (whole, Option.map run (after "." getc rest)) of
          (_, SOME (fraction as _ :: _, rest)) => SOME (whole, fraction, rest)
        | ([], _) => NONE
        | _ => SOME (whole, [], rest)
      end
  end
end
