(* Int and Int32: arithmetic at the bounds, conversions, and text in every radix. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun bits answers = implode (map (fn true => #"1" | false => #"0") answers)
fun scanned f scan s =
  case scan Substring.getc (Substring.full s) of
    SOME (x, rest) => f x ^ "|" ^ String.toString (Substring.string rest)
  | NONE => "NONE"
val radices = [StringCvt.BIN, StringCvt.OCT, StringCvt.DEC, StringCvt.HEX]

(* Nothing that is printed here depends on the precision. *)
functor Test (I : INTEGER) = struct
  val least = valOf I.minInt and most = valOf I.maxInt and n = I.fromInt
  fun shown i = if i = least then "least" else if i = most then "most" else I.toString i
  val small = map (fn (a, b) => (n a, n b)) [(7, 2), (~7, 2), (7, ~2), (~7, ~2), (0, 5), (1, 0)]
  val extreme =
    [(most, n 1), (least, n ~1), (most, n ~1), (least, n 1), (least, most), (most, most)]
  fun brief i = if I.< (n ~99, i) andalso I.< (i, n 99) orelse i = least orelse i = most
                then shown i
                else if I.sign i < 0 then "low" else "high"
  val limit = IntInf.pow (2, valOf I.precision - 1)

  fun run name = (
    print (name ^ "\n");
    app (fn (name, f) => each name (brief o f) (small @ extreme))
      [("+", I.+), ("-", I.-), ("*", I.* ), ("div", I.div), ("mod", I.mod), ("quot", I.quot),
       ("rem", I.rem), ("min", I.min), ("max", I.max)];
    each "order" (fn p => order (I.compare p) ^ bits [I.< p, I.<= p, I.> p, I.>= p, I.sameSign p])
      ((n 0, n 0) :: small @ extreme);
    app (fn (name, f) => each name (brief o f) [least, n ~3, n 0, n 3, most])
      [("~", I.~), ("abs", I.abs), ("sign", n o I.sign), ("toInt", n o I.toInt),
       ("toLarge", I.fromLarge o I.toLarge)];
    each "fromLarge" (shown o I.fromLarge) [~limit - 1, ~limit, limit - 1, limit, limit * limit];
    each "read bounds" (option shown o I.fromString o IntInf.toString)
      [~limit - 1, ~limit, limit - 1, limit, limit * limit];
    app (fn radix => (
      each "fmt" (I.fmt radix o n) [0, 1, ~1, 255, ~43981, 2147483647, ~2147483648];
      each "round trip" (scanned shown (I.scan radix) o I.fmt radix) [least, most];
      each "scan" (scanned shown (I.scan radix))
        ["", "~", "101", " \n+17 ", "-19a", "~fF", "0x1F", "~0X1f", "0x", "0xg", "- 1", "1.5",
         "0w1", "000000000000000000000000000000000000000000000000000000000000000000001"]))
      radices)
end

structure OfInt = Test (Int)
structure OfInt32 = Test (Int32);
OfInt.run "Int"; OfInt32.run "Int32";

each "Int32 bounds" (option Int32.toString) [Int32.minInt, Int32.maxInt];
each "Int32.fromInt" (Int32.toString o Int32.fromInt)
  [~2147483649, ~2147483648, 2147483647, 2147483648];
each "Int32 operators" (fn f => Int32.toString (f (46341 : Int32.int)))
  [fn n => n * n, fn n => n * (n - 1), fn n => ~ n div 10, fn n => ~ n mod 10,
   fn n => n + 0x7FFFFFFF, fn n => abs (~0x7FFFFFFF - n div n), fn 46341 => 1 | _ => 0];
