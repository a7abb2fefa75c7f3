functor Integer' (
  type int
  val precision : int' option and minInt : int option and maxInt : int option) =
struct
  type int = int

  val precision = precision and minInt = minInt and maxInt = maxInt
  val toInt : int -> int' = Primitive.Convert
  val fromInt : int' -> int = Primitive.Convert
  val toLarge : int -> intInf' = Primitive.Convert
  val fromLarge : intInf' -> int = Primitive.Convert
  val quot : int * int -> int = Primitive.Quot
  val rem : int * int -> int = Primitive.Rem

  fun max (a : int, b) = if a < b then b else a
  fun min (a : int, b) = if a < b then a else b
  fun sign (n : int) : int' = if n < 0 then ~1 else if n = 0 then 0 else 1
  fun sameSign (a, b) = sign a = sign b

  (* The digits are taken and added with the number's sign, as the least integer has no opposite. *)
  fun fmt radix n =
    let val base = fromInt (Scanning'.base radix)
        fun digit n = Characters'.at ("0123456789ABCDEF", toInt (abs (rem (n, base))))
        fun gather (n, done) =
          case quot (n, base) of 0 => digit n :: done | rest => gather (rest, digit n :: done)
    in (if n < 0 then "~" else "") ^ implode (gather (n, [])) end

  fun scan radix getc source =
    let val base = Scanning'.base radix
        val (isNegative, start) = Scanning'.sign getc (StringCvt.skipWS getc source)
        fun add (n, digit) = n * fromInt base + fromInt (if isNegative then ~ digit else digit)
    in Scanning'.number (if base = 16 then ["0x", "0X"] else [], add, 0) base getc start end

  fun toString n = intToString' (toInt n)

  (* Many programs call this, and through `scan` each would get its closures. *)
  fun fromString s =
    let fun at i = if i < size s then Characters'.at (s, i) else #"\000"
        fun digits (sign, n, i) =
          if Char.isDigit (at i)
          then digits (sign, n * 10 + fromInt (sign * (ord (at i) - 48)), i + 1)
          else n
        fun number (sign, i) = if Char.isDigit (at i) then SOME (digits (sign, 0, i)) else NONE
        fun start i =
          case at i of
            #"~" => number (~1, i + 1)
          | #"-" => number (~1, i + 1)
          | #"+" => number (1, i + 1)
          | c => if Char.isSpace c then start (i + 1) else number (1, i)
    in start 0 end

  val op + : int * int -> int = Primitive.Add
  val op - : int * int -> int = Primitive.Subtract
  val op * : int * int -> int = Primitive.Multiply
  val op div : int * int -> int = Primitive.Div
  val op mod : int * int -> int = Primitive.Mod
  val ~ : int -> int = Primitive.Negate
  val abs : int -> int = Primitive.Abs

  local structure Order' = Ordered' (type t = int) in open Order' end
end
