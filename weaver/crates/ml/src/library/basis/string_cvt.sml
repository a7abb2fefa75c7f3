structure StringCvt = struct
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option

  local
    open Characters'
    datatype cursor = Cursor of int

    fun padding (c, width, s) =
      if width <= size s then ""
      else if width > maxSize then raise Size
      else implode (List.tabulate (width - size s, fn _ => c))
  in
    type cs = cursor

    fun padLeft c width s = padding (c, width, s) ^ s
    fun padRight c width s = s ^ padding (c, width, s)

    fun splitl fits getc source =
      let fun gather (source, done) =
            case getc source of
              SOME (c, rest) => if fits c then gather (rest, c :: done) else (done, source)
            | NONE => (done, source)
          val (done, rest) = gather (source, [])
      in (implode (rev done), rest) end

    fun takel fits getc source = #1 (splitl fits getc source)

    fun dropl fits getc source =
      case getc source of
        SOME (c : char, rest) => if fits c then dropl fits getc rest else source
      | NONE => source

    fun skipWS getc source = dropl isSpace getc source

    fun scanString scan s =
      let fun getc (Cursor i) = if i < size s then SOME (at (s, i), Cursor (i + 1)) else NONE
      in case scan getc (Cursor 0) of SOME (x, Cursor _) => SOME x | NONE => NONE end
  end
end
