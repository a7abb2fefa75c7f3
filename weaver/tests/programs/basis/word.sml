(* Word8, Word32, Word64, LargeWord and Word: wrapping, shifts, conversions and text. *)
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
fun low w = LargeWord.toString (LargeWord.andb (w, 0wxFFFFFFFFFFFF))

functor Test (W : WORD) = struct
  val shown = W.toString and w = W.fromInt
  val ones = W.notb (w 0)
  val top = W.<< (w 1, Word.fromInt (W.wordSize - 1))
  val samples = [w 0, w 90, W.- (top, w 1), top, ones]
  val pairs = [(w 200, w 7), (w 7, w 200), (ones, w 1), (ones, ones), (top, w 2), (w 5, w 0)]
  val limit = IntInf.pow (2, W.wordSize)
  val beyond = [W.wordSize, 256, ~1]

  fun shifts name f x more =
    each name (fn by => shown (f (x, Word.fromInt by))) ([0, 1, 5, W.wordSize - 1] @ more)

  fun run () = (
    each "wordSize" Int.toString [W.wordSize];
    app (fn (name, f) => each name (shown o f) pairs)
      [("+", W.+), ("-", W.-), ("*", W.* ), ("div", W.div), ("mod", W.mod), ("andb", W.andb),
       ("orb", W.orb), ("xorb", W.xorb), ("min", W.min), ("max", W.max)];
    each "order" (fn p => order (W.compare p) ^ bits [W.< p, W.<= p, W.> p, W.>= p]) pairs;
    app (fn x => (shifts "<<" W.<< x beyond; shifts ">>" W.>> x beyond; shifts "~>>" W.~>> x []))
      [w 91, W.+ (top, w 3)];
    app (fn (name, f) => each name f samples)
      [("~", shown o W.~), ("notb", shown o W.notb), ("toLarge", LargeWord.toString o W.toLarge),
       ("toLargeX", low o W.toLargeX), ("toLargeWordX", low o W.toLargeWordX),
       ("toLargeWord", LargeWord.toString o W.toLargeWord),
       ("toLargeInt", IntInf.toString o W.toLargeInt),
       ("toLargeIntX", IntInf.toString o W.toLargeIntX)];
    each "toInt" (Int.toString o W.toInt) [w 0, w 200, ones];
    each "toIntX" (Int.toString o W.toIntX) [w 0, w 200, w ~100, ones];
    each "fromInt" (low o W.toLarge o w) [~1, ~129, 256, 4294967297];
    each "fromLargeInt" (shown o W.fromLargeInt)
      [~1, limit, limit + 5, ~limit - 2, limit * limit + 9];
    each "fromLarge" (fn f => shown (f 0wxFEDCBA9876543210)) [W.fromLarge, W.fromLargeWord];
    each "fromString" (option shown o W.fromString) ["ff", " 0wx1A", "0X1g", "", "~1", "+1"];
    app (fn radix => (
      each "fmt" (W.fmt radix) [w 0, w 171, ones];
      each "scan bounds" (scanned shown (W.scan radix) o IntInf.fmt radix) [limit - 1, limit];
      each "scan" (scanned shown (W.scan radix))
        ["", " \t11 ", "0wx11", "0wX11", "0x11", "0w", "0wx", "0x", "19", "1f"]))
      [StringCvt.BIN, StringCvt.OCT, StringCvt.DEC, StringCvt.HEX])
end

structure Of8 = Test (Word8)
structure Of32 = Test (Word32)
structure Of64 = Test (Word64);
Of8.run (); Of32.run (); Of64.run ();

(* Nothing that is printed here depends on the size of a `word`. *)
each "Word" (fn f => Int.toString (Word.toIntX (f (Word.fromInt ~6, 0w2))))
  [Word.+, Word.-, Word.*, Word.mod, Word.andb, Word.orb, Word.xorb, Word.<<, Word.~>>, Word.min,
   Word.max, Word.notb o #1, Word.~ o #1, fn (a, b) => a div (b - b),
   fn (a, _) => Word.>> (a, Word.fromInt (Word.wordSize - 3))];
each "Word text" (option (Word.fmt StringCvt.DEC) o Word.fromString)
  ["0wxFF", "abcdefg", "10000000000000000"];
each "decimal prefix" (scanned Word8.toString (Word8.scan StringCvt.DEC)) ["0w11", "0w256"];
each "Word32.toLargeX" (LargeWord.toString o Word32.toLargeX) [0wx7FFFFFFF, 0wx80000000];
each "Word8.~>>" (Word8.toString o Word8.~>>) [(0wx80, 0w8), (0wx7F, 0w8), (0wx80, 0w20)];
each "Word8 operators" Word8.toString [0w200 + 0w100, 0w1 - 0w2, 0w16 * 0w17, 0wxFF div 0w16];
each "Word32 operators" Word32.toString [0wxFFFFFFFF + 0w2, 0wx10001 * 0wx10001, 0w0 - 0w1];
each "patterns" (fn 0w0 => "zero" | 0wxFFFFFFFFFFFFFFFF => "ones" | w => LargeWord.toString w)
  [0w1 - 0w1, 0w0 - 0w1, 0wx8000000000000000 * 0w3];

(* Only the `x` of a prefix can be a capital. *)
val () = app (fn text => print (Word.toString (valOf (Word.fromString text)) ^ "\n")) ["0wX1", "0WX1"]
