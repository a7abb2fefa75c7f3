structure Char = struct
  type char = char
  type string = string

  local
    open Characters'

    fun padded (base, code) =
      implode (map (fn unit => character (48 + code div unit mod base)) [base * base, base, 1])

    fun isNamed c = #"\a" <= c andalso c <= #"\r"
    fun named c = implode [#"\\", at ("abtnvfr", code c - 7)]

    fun ofName letter =
      let fun search i =
            if i = 7 then NONE
            else if at ("abtnvfr", i) = letter then SOME (character (i + 7))
            else search (i + 1)
      in search 0 end

    (* The character with a code of `fewest` to `most` digits. *)
    fun coded (base, fewest, most) getc source =
      let fun add (n, digit) = if n > 255 then n else n * base + digit
          val (n, count, rest) = Scanning'.digits (base, most) add 0 getc source
      in if count < fewest orelse n > 255 then NONE else SOME (character n, rest) end

    (* An escape that ML and C share, or a code in this form. *)
    fun escape (quoted, numeric) getc source =
      case getc source of
        NONE => NONE
      | SOME (#"^", rest) =>
          (case getc rest of
             SOME (c, rest) =>
               if #"@" <= c andalso c <= #"_" then SOME (character (code c - 64), rest) else NONE
           | NONE => NONE)
      | SOME (c, rest) =>
          if List.exists (fn own => own = c) quoted then SOME (c, rest)
          else case ofName c of SOME c => SOME (c, rest) | NONE => numeric (c, source, rest)
  in
    val minChar = #"\000" and maxChar = #"\255" and maxOrd = 255
    val ord = code and isSpace = isSpace and toLower = toLower

    fun chr n = if n < 0 orelse n > 255 then raise Chr else character n
    fun succ c = chr (code c + 1)
    fun pred c = chr (code c - 1)

    fun contains s c = has (s, c)
    fun notContains s c = not (contains s c)

    fun isAscii c = c <= #"\127"
    val isUpper : char -> bool = Primitive.IsUpper
    val isLower : char -> bool = Primitive.IsLower
    val isDigit : char -> bool = Primitive.IsDigit
    val isAlpha : char -> bool = Primitive.IsAlpha
    val isAlphaNum : char -> bool = Primitive.IsAlphaNum
    fun isHexDigit c = isDigit c orelse #"a" <= toLower c andalso toLower c <= #"f"
    fun isPrint c = #" " <= c andalso c <= #"~"
    fun isGraph c = #"!" <= c andalso c <= #"~"
    fun isPunct c = isGraph c andalso not (isAlphaNum c)
    fun isCntrl c = isAscii c andalso not (isPrint c)
    fun toUpper c = if isLower c then character (code c - 32) else c

    fun toString c =
      if c = #"\\" orelse c = #"\"" then implode [#"\\", c]
      else if c > #"~" then "\\" ^ intToString' (code c)
      else if c >= #" " then implode [c]
      else if isNamed c then named c
      else implode [#"\\", #"^", character (code c + 64)]

    fun toCString c =
      if contains "\\\"?'" c then implode [#"\\", c]
      else if isPrint c then implode [c]
      else if isNamed c then named c
      else "\\" ^ padded (8, code c)

    (* Skips any `\ ... \`. *)
    fun skipGaps' getc source =
      case Option.mapPartial getc (Scanning'.after "\\" getc source) of
        SOME (c, rest) =>
          (case (isSpace c, Scanning'.after "\\" getc (StringCvt.skipWS getc rest)) of
             (true, SOME rest) => skipGaps' getc rest
           | _ => source)
      | NONE => source

    fun scan getc source =
      let fun numeric (#"u", _, rest) = coded (16, 4, 4) getc rest
            | numeric (_, start, _) = coded (10, 3, 3) getc start
          val found =
            case getc (skipGaps' getc source) of
              SOME (#"\\", rest) => escape ([#"\\", #"\""], numeric) getc rest
            | SOME (c, rest) => if isPrint c then SOME (c, rest) else NONE
            | NONE => NONE
      in Option.map (fn (c, rest) => (c, skipGaps' getc rest)) found end

    fun scanC' getc source =
      let fun numeric (#"x", _, rest) = coded (16, 1, maxSize) getc rest
            | numeric (_, start, _) = coded (8, 1, 3) getc start
      in
        case getc source of
          SOME (#"\\", rest) => escape (explode "\\\"?'", numeric) getc rest
        | SOME (c, rest) => if isPrint c then SOME (c, rest) else NONE
        | NONE => NONE
      end

    fun fromString s = StringCvt.scanString scan s
    fun fromCString s = StringCvt.scanString scanC' s
  end

  local structure Order' = Ordered' (type t = char) in open Order' end
end

val ord = Char.ord and chr = Char.chr
