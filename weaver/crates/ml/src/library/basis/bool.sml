structure Bool = struct
  datatype bool = datatype bool

  val not = not and toString = boolToString'

  fun scan getc source =
    let val start = StringCvt.skipWS getc source in
      case Scanning'.after "true" getc start of
        SOME rest => SOME (true, rest)
      | NONE => Option.map (fn rest => (false, rest)) (Scanning'.after "false" getc start)
    end

  fun fromString s = StringCvt.scanString scan s
end
