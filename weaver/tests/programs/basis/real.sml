(* Real, LargeReal and Math: signed zeros, infinities, NaNs, rounding and the bounds. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun bits answers = implode (map (fn true => #"1" | false => #"0") answers)
structure R = Real and E = IEEEReal
val inf = R.posInf and nan = R.posInf - R.posInf
fun shown x = if R.isNan x then "nan" else R.fmt (StringCvt.SCI (SOME 16)) x
fun brief x = if R.isNan x then "nan" else R.toString x
val special = [0.0, ~0.0, 1.5, ~2.75, inf, R.negInf, nan]
val pairs = [(7.5, 2.0), (~7.5, 2.0), (7.5, ~2.0), (2.0, 2.0), (1.0, 0.0), (0.0, 0.0), (inf, 2.0),
             (~inf, 0.5), (2.0, ~inf), (nan, 1.0), (1.0, nan), (nan, nan)]
val modes = [E.TO_NEAREST, E.TO_NEGINF, E.TO_POSINF, E.TO_ZERO]
val halves = [0.5, ~0.75, 1.5, 2.5, ~2.5, ~3.7, 0.4999, 4503599627370498.0, inf, nan];

each "format" Int.toString [R.radix, LargeReal.precision];
each "constants" shown [R.maxFinite, R.minPos, R.minNormalPos, Math.pi, R.Math.e];
app (fn (name, f) => each name (brief o f) pairs)
  [("+", R.+), ("-", R.-), ("*", R.* ), ("/", R./), ("rem", R.rem), ("min", R.min), ("max", R.max),
   ("*+", fn (a, b) => R.*+ (a, b, 1.0)), ("*-", fn (a, b) => R.*- (a, b, 1.0)),
   ("atan2", Math.atan2), ("pow", Math.pow)];
each "relations" (fn p => bits (map (fn f => f p)
  [R.<, R.<=, R.>, R.>=, R.==, R.!=, R.?=, R.unordered])) ((0.0, ~0.0) :: pairs);
each "compare" (order o R.compare) ((0.0, ~0.0) :: pairs);
each "compareReal" ((fn E.LESS => "<" | E.EQUAL => "=" | E.GREATER => ">" | E.UNORDERED => "?")
                    o R.compareReal) pairs;
each "signs" (fn (a, b) => brief (R.copySign (a, b)) ^ "/" ^ bits [R.signBit a, R.sameSign (a, b)])
  [(1.0, ~0.0), (~0.0, 0.0), (~inf, 1.0), (~2.0, ~3.0), (0.0, 1.0)];
each "class" (fn x => bits [R.isFinite x, R.isNan x, R.isNormal x]
                      ^ (case R.class x of E.NAN => "nan" | E.INF => "inf" | E.ZERO => "zero"
                                         | E.NORMAL => "normal" | E.SUBNORMAL => "subnormal"))
  (R.minPos :: R.minNormalPos :: R.maxFinite :: special);
app (fn (name, f) => each name (brief o f) special)
  [("~", R.~), ("abs", R.abs), ("sign", R.fromInt o R.sign), ("checkFloat", R.checkFloat),
   ("whole", #whole o R.split), ("frac", #frac o R.split), ("realMod", R.realMod),
   ("large", R.fromLarge E.TO_NEAREST o R.toLarge), ("sqrt", Math.sqrt), ("sin", Math.sin),
   ("cos", Math.cos), ("tan", Math.tan), ("asin", fn x => Math.asin (x / 2.0)),
   ("acos", fn x => Math.acos (x / 2.0)), ("atan", Math.atan), ("exp", Math.exp), ("ln", Math.ln),
   ("log10", Math.log10), ("sinh", Math.sinh), ("cosh", Math.cosh), ("tanh", Math.tanh)];
each "pow" (brief o Math.pow)
  [(nan, 0.0), (0.5, inf), (0.5, ~inf), (~inf, 3.0), (~inf, ~3.0),
   (~0.0, ~3.0), (0.0, ~2.0), (~0.0, 3.0), (~8.0, 0.5), (~2.0, 3.0)];
each "atan2" (brief o Math.atan2)
  [(0.0, ~1.0), (~0.0, ~1.0), (~0.0, 1.0), (0.0, ~0.0), (~inf, ~inf)];

app (fn f => each "to a real" (shown o f) halves)
  [R.realFloor, R.realCeil, R.realTrunc, R.realRound];
app (fn f => each "to an int" (Int.toString o f) (1E19 :: ~1E19 :: halves))
  ([R.floor, R.ceil, R.trunc, R.round] @ map R.toInt modes);
app (fn mode => each "toLargeInt" (IntInf.toString o R.toLargeInt mode) (~1E25 :: halves)) modes;
each "fromInt" (shown o R.fromInt) [0, ~3, 9007199254740993, 9007199254740995];
each "fromLargeInt" (shown o R.fromLargeInt)
  [0, ~3, IntInf.pow (10, 30), IntInf.pow (2, 1023), IntInf.pow (2, 1024), ~(IntInf.pow (10, 400))];
each "toManExp" ((fn {man, exp} => brief man ^ "," ^ Int.toString exp) o R.toManExp)
  [0.0, ~0.0, 1.0, ~6.0, 0.1, R.minPos, R.minNormalPos, R.maxFinite];
each "fromManExp" (fn (man, exp) => brief (R.fromManExp {man = man, exp = exp}))
  [(0.75, 3), (~0.0, 9), (1.0, 1023), (1.0, 1024), (1.0, ~1074), (1.0, ~1075), (1.5, ~1075),
   (R.minPos, 2000), (R.maxFinite, ~2000), (~1.0, 100000), (inf, ~5), (nan, 1)];
each "nextAfter" (shown o R.nextAfter)
  [(1.0, 2.0), (1.0, 0.0), (~1.0, 0.0), (~1.0, ~inf), (1.0, 1.0), (0.0, 1.0), (0.0, ~1.0),
   (R.minPos, 0.0), (R.maxFinite, inf), (nan, 1.0), (1.0, nan)];
each "rounding mode" (fn mode => (E.setRoundingMode mode; bits [E.getRoundingMode () = mode]))
  [E.TO_NEAREST];
