functor Words' (type word val wordSize : int) = struct
  type word = word

  val wordSize = wordSize
  val toLarge : word -> word' = Primitive.Convert
  val fromLarge : word' -> word = Primitive.Convert
  val toLargeInt : word -> intInf' = Primitive.Convert
  val fromLargeInt : intInf' -> word = Primitive.Convert
  val toInt : word -> int = Primitive.Convert
  val fromInt : int -> word = Primitive.Convert
  val andb : word * word -> word = Primitive.And
  val orb : word * word -> word = Primitive.Or
  val xorb : word * word -> word = Primitive.Xor

  fun notb w = xorb (w, fromInt ~1)
  fun max (a : word, b) = if a < b then b else a
  fun min (a : word, b) = if a < b then a else b

  local
    val shiftLeft : word * word' -> word = Primitive.ShiftLeft
    val shiftRight : word * word' -> word = Primitive.ShiftRight
    val wordOf : int -> word' = Primitive.Convert
    val largeInt : int -> intInf' = Primitive.Convert

    fun isNegative w = shiftRight (w, wordOf (wordSize - 1)) = 0w1
  in
    fun << (w, by) = if by < wordOf wordSize then shiftLeft (w, by) else 0w0
    fun >> (w, by) = if by < wordOf wordSize then shiftRight (w, by) else 0w0
    fun ~>> (w, by) = if isNegative w then notb (>> (notb w, by)) else >> (w, by)

    fun toIntX w = if isNegative w then ~1 - toInt (notb w) else toInt w
    fun toLargeX w = wordOf (toIntX w)
    fun toLargeIntX w = largeInt (toIntX w)
  end

  val toLargeWord = toLarge and toLargeWordX = toLargeX and fromLargeWord = fromLarge

  fun fmt radix w =
    let val base = fromInt (Scanning'.base radix)
        fun digit w = Characters'.at ("0123456789ABCDEF", toInt (w mod base))
        fun gather (w, done) =
          case w div base of 0w0 => digit w :: done | rest => gather (rest, digit w :: done)
    in implode (gather (w, [])) end

  fun scan radix getc source =
    let val base = Scanning'.base radix
        fun add (w, digit) =
          if w > notb (fromInt digit) div fromInt base then raise Overflow
          else w * fromInt base + fromInt digit
        val prefixes = if base = 16 then ["0wx", "0wX", "0x", "0X"] else ["0w"]
    in Scanning'.number (prefixes, add, 0w0) base getc (StringCvt.skipWS getc source) end

  fun toString w = fmt StringCvt.HEX w
  fun fromString s = StringCvt.scanString (scan StringCvt.HEX) s

  val op + : word * word -> word = Primitive.Add
  val op - : word * word -> word = Primitive.Subtract
  val op * : word * word -> word = Primitive.Multiply
  val op div : word * word -> word = Primitive.Div
  val op mod : word * word -> word = Primitive.Mod
  val ~ : word -> word = Primitive.Negate

  local structure Order' = Ordered' (type t = word) in open Order' end
end
