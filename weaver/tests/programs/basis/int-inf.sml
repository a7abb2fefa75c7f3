(* IntInf and LargeInt, from the edges of machine words to thousands of digits. *)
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
structure I = IntInf
val shown = I.toString
fun both (a, b) = shown a ^ "," ^ shown b
fun two n = I.pow (2, n)
fun signs (a : I.int, b : I.int) = [(a, b), (~a, b), (a, ~b), (~a, ~b)]
val edges = [0, 1, ~1, two 31, two 32 - 1, two 63 - 1, two 63, ~(two 63), ~(two 63) - 1,
             two 64 - 1, two 64, ~(two 64), two 128 - 1, 1 - two 128, two 191 + two 64]
val pairs = List.concat (map (fn a => map (fn b => (a, b)) edges) edges)
fun residue (n : I.int) = n mod 1000000007
fun digest values = shown (foldl (fn (n, sum) => residue (sum * 31 + n)) 0 values);

each "bounds" (fn x => x) [option Int.toString I.precision, option shown LargeInt.minInt,
                           option shown LargeInt.maxInt];
each "edges" shown edges;
app (fn (name, f) =>
  (each name (shown o f) (signs (7, 2) @ signs (two 70 + 5, two 33 + 1) @ [(0, 3), (two 70, 0)]);
   each "  at the edges" digest [map (fn p => f p handle Div => 17) pairs]))
  [("+", I.+), ("-", I.-), ("*", I.* ), ("div", I.div), ("mod", I.mod), ("quot", I.quot),
   ("rem", I.rem), ("min", I.min), ("max", I.max)];
app (fn (name, f) => each name (shown o f)
  (signs (12, 10) @ signs (two 70 + 5, two 33 + 1) @ signs (two 128 + two 64, two 65 + 6)))
  [("andb", I.andb), ("orb", I.orb), ("xorb", I.xorb)];
each "divMod" (both o I.divMod) ((1, 0) :: (~(two 63), ~1) :: signs (two 65, 7));
each "quotRem" (both o I.quotRem) ((1, 0) :: (~(two 63), ~1) :: signs (two 65, 7));
each "order"
  (fn p => order (I.compare p) ^ bits [I.< p, I.<= p, I.> p, I.>= p, op = p, I.sameSign p])
  ((two 64, two 65 div 2) :: (two 64 - two 64, 0) :: signs (two 64, two 64 + 1)
   @ signs (3, two 99));
app (fn (name, f) => each name (shown o f) [0, 1, ~1, two 63, ~(two 63), two 64 - 1, ~(two 64)])
  [("~", I.~), ("abs", I.abs), ("notb", I.notb), ("sign", I.fromInt o I.sign),
   ("log2", I.fromInt o I.log2), ("toLarge", I.fromLarge o I.toLarge)];
each "toInt" (Int.toString o LargeInt.toInt) [~5, two 61, two 63, ~(two 63) - 1, two 200];
each "pow" (shown o I.pow)
  [(0, 0), (0, 3), (0, ~1), (1, ~5), (~1, ~5), (~1, ~4), (2, ~1), (~2, ~1), (~3, 41), (10, 30)];
app (fn n => (each "<<" (fn by => shown (I.<< (n, by))) [0w0, 0w1, 0w63, 0w64, 0w65];
              each "~>>" (fn by => shown (I.~>> (n, by))) [0w0, 0w1, 0w63, 0w64, 0w65, 0w1000]))
  [0, 5, ~5, ~(two 64), ~(two 128) - 1, two 128 - 1];
app (fn radix => (
  each "fmt" (I.fmt radix) [0, ~10, two 64, ~(two 65) - 171];
  each "scan" (scanned shown (I.scan radix))
    ["", "+", " -101x", "~0x1fZ", "0x", "11111111111111111111111111111111789abc"]))
  [StringCvt.BIN, StringCvt.OCT, StringCvt.DEC, StringCvt.HEX];
each "fromString" (option shown o LargeInt.fromString) ["~0", "+00018446744073709551616.", "x"];
each "literals" (fn 0 => "zero" | 18446744073709551616 => "2^64" | ~0xFFFFFFFFFFFFFFFFF => "1-2^68"
                  | n => shown n) [two 70 mod 2, two 64, 1 - two 68, two 64 + 1];

fun factorial 0 = 1 | factorial (n : I.int) = n * factorial (n - 1);
each "60!" shown [factorial 60];

(* Runs of ones and of zeros make long division correct its guesses. *)
val large = [I.pow (3, 700), factorial 300 + 1, two 2047 - 1, two 4096 - two 2048 + 1,
             I.pow (7, 5000), I.pow (10, 3000) - 1, factorial 2000 - 1, two 12800 + 1]
fun holds (a, b) =
  let val (q, r) = I.divMod (a, b) and (q', r') = I.quotRem (a, b) and product = a * b in
    q * b + r = a andalso abs r < abs b andalso (r = 0 orelse I.sameSign (r, b))
    andalso q' * b + r' = a andalso (r' = 0 orelse I.sameSign (r', a))
    andalso I.divMod (product + r, b) = (a, r) andalso (a + b) * (a - b) = a * a - b * b
    andalso residue product = residue (residue a * residue b)
    andalso I.andb (a, b) + I.orb (a, b) = a + b
    andalso I.xorb (a, b) = I.orb (a, b) - I.andb (a, b)
  end;
app (fn a => (
  each "identities" (fn b => bits (map holds (signs (a, b)))) large;
  each "residues" (fn b => digest [a * b, a div b, ~a mod b, I.xorb (~a, b)]) large;
  each "text and shifts" (fn x => x)
    [Int.toString (size (shown a)), Int.toString (I.log2 a), substring (shown a, 100, 20),
     bits [I.fromString (shown (~a)) = SOME (~a), I.<< (~a, 0w777) = ~a * two 777,
           I.~>> (~a, 0w777) = ~a div two 777]]))
  large;
