structure String = struct
  type char = char
  type string = string

  local
    open Characters'

    (* As many characters as `scanOne` gives. There must be one, unless the source ends. *)
    fun scanAll scanOne getc source =
      let fun gather (source, done) =
            case scanOne getc source of
              SOME (c, rest) => gather (rest, c :: done)
            | NONE =>
                if null done andalso isSome (getc source) then NONE
                else SOME (implode (rev done), source)
      in gather (source, []) end
  in
    val maxSize = maxSize and size = size and op ^ = op ^
    val explode = explode and implode = implode and concat = concat

    fun str c = implode [c]
    fun sub (s, i) = if i < 0 orelse i >= size s then raise Subscript else at (s, i)

    fun substring (s, i, n) =
      if i < 0 orelse n < 0 orelse n > size s - i then raise Subscript else cut (s, i, n)

    fun extract (s, i, SOME n) = substring (s, i, n)
      | extract (s, i, NONE) = if i < 0 then raise Subscript else substring (s, i, size s - i)

    fun concatWith gap parts = join (gap, parts)

    fun map f s = implode (List.map f (explode s))
    fun translate f s = concat (List.map f (explode s))
    fun collate compare (a, b) = List.collate compare (explode a, explode b)

    fun isPrefix part s = occursAt (part, s, 0)
    fun isSuffix part s = occursAt (part, s, size s - size part)

    fun isSubstring part s =
      let fun from i = i <= size s - size part andalso (occursAt (part, s, i) orelse from (i + 1))
      in from 0 end

    fun fields divides s =
      let fun scan (start, i, done) =
            if i = size s then rev (cut (s, start, i - start) :: done)
            else if divides (at (s, i)) then scan (i + 1, i + 1, cut (s, start, i - start) :: done)
            else scan (start, i + 1, done)
      in scan (0, 0, []) end

    fun tokens divides s = List.filter (fn field => field <> "") (fields divides s)

    fun toString s = translate Char.toString s
    fun toCString s = translate Char.toCString s

    (* A gap alone is the empty string, whatever follows it. *)
    fun scan getc source =
      let val rest = Char.skipGaps' getc source
          fun startsGap NONE = false
            | startsGap (SOME (c, inside)) =
                isSpace c andalso isSome (Scanning'.after "\\" getc (StringCvt.skipWS getc inside))
          val hasGap = startsGap (Option.mapPartial getc (Scanning'.after "\\" getc source))
      in
        case scanAll Char.scan getc rest of
          NONE => if hasGap then SOME ("", rest) else NONE
        | found => found
      end

    fun fromString s = StringCvt.scanString scan s
    fun fromCString s = StringCvt.scanString (scanAll Char.scanC') s
  end

  local structure Order' = Ordered' (type t = string) in open Order' end
end

val concat = String.concat and explode = String.explode and implode = String.implode
val str = String.str and substring = String.substring
