structure IntInf = struct
  type int = intInf'

  local
    val digits : int * int' -> string = Primitive.digits
    val highestBit : int -> int' = Primitive.highest_bit
    val shiftLeft : int * int' -> int = Primitive.ShiftLeft
    val shiftRight : int * int' -> int = Primitive.ShiftRight
    val count : word -> int' = Primitive.Convert
    val mostBits : word = 0wx7FFFFFFF

    structure Common' =
      Integer' (type int = int val precision = NONE val minInt = NONE val maxInt = NONE)
  in
    val andb : int * int -> int = Primitive.And
    val orb : int * int -> int = Primitive.Or
    val xorb : int * int -> int = Primitive.Xor

    fun notb (n : int) = ~1 - n
    fun divMod (a : int, b) = (a div b, a mod b)
    fun quotRem (a, b) = (Common'.quot (a, b), Common'.rem (a, b))
    fun log2 n = if n <= 0 then raise Domain else highestBit n

    fun << (0, _) = 0
      | << (n, by) = if by > mostBits then raise Overflow else shiftLeft (n, count by)

    fun ~>> (n, by) = shiftRight (n, count (if by > mostBits then mostBits else by))

    fun pow (base : int, exponent : int') : int =
      let fun power (result, factor, 1) = result * factor
            | power (result, factor, n) =
                power (if n mod 2 = 1 then result * factor else result, factor * factor, n div 2)
      in
        if exponent > 0 then power (1, base, exponent)
        else if exponent = 0 orelse base = 1 then 1
        else if base = 0 then raise Div
        else if base = ~1 then (if exponent mod 2 = 0 then 1 else ~1)
        else 0
      end

    open Common'

    fun fmt radix n = digits (n, Scanning'.base radix)
    fun toString n = digits (n, 10)
  end
end

structure LargeInt = IntInf
