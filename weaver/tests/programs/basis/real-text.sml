(* Reals as text and as decimal digits, in Real and IEEEReal. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
fun scanned f scan s =
  case scan Substring.getc (Substring.full s) of
    SOME (x, rest) => f x ^ "|" ^ String.toString (Substring.string rest)
  | NONE => "NONE"
structure E = IEEEReal and C = StringCvt
val inf = Real.posInf
val samples = [0.0, ~0.0, 1.0, ~1.5, 0.1, 2.5, 0.125, 9.9996, 100.0, 1234.5678, 0.001, 0.0001234,
               1E~5, 1.5E~6, 1E~7, 1E10, 123456789012.0, 1E12, 1234567890123.0, 1E15, 1E21,
               1.0 / 3.0, inf, ~inf, abs (inf - inf)]
val exact = Real.fmt (C.SCI (SOME 16))
fun class E.NAN = "nan" | class E.INF = "inf" | class E.ZERO = "zero"
  | class E.NORMAL = "normal" | class E.SUBNORMAL = "subnormal"
fun decimal ({class = c, sign, digits, exp} : E.decimal_approx) =
  (if sign then "-" else "+") ^ class c ^ list Int.toString digits ^ Int.toString exp;

each "toString" Real.toString (Real.maxFinite :: Real.minPos :: samples);
app (fn (name, format) => each name (Real.fmt format) samples)
  [("SCI", C.SCI NONE), ("SCI 0", C.SCI (SOME 0)), ("SCI 2", C.SCI (SOME 2)), ("FIX", C.FIX NONE),
   ("FIX 0", C.FIX (SOME 0)), ("FIX 2", C.FIX (SOME 2)), ("GEN", C.GEN NONE),
   ("GEN 1", C.GEN (SOME 1)), ("GEN 3", C.GEN (SOME 3)), ("GEN 17", C.GEN (SOME 17)),
   ("EXACT", C.EXACT)];
each "bad precision" (fn format => Real.fmt format 1.0)
  [C.SCI (SOME ~1), C.FIX (SOME ~1), C.GEN (SOME 0)];
each "many digits" (fn format => Real.fmt format 0.1) [C.FIX (SOME 30), C.SCI (SOME 30)];

val texts = ["", "~", "e5", "1", " \n+1.5x", "-.25", "~0", "1.", "1.e2", "1e", "1e+", "1E~2",
             "1e-2", "12.50e+1", "007.0700", "0.000", "0x10", "- 1"]
val names = ["inf", "~Infinity", "+INFINITE", "nan", "in"];
each "scan" (scanned Real.toString Real.scan) texts;
each "fromString" (option exact o Real.fromString)
  ["1e400", "~1e400", "1e~400", "4.9e~324", "1.7976931348623157e308", "9007199254740993",
   "9007199254740993.0000000001", "0.1", "0e999999"];
each "IEEEReal.scan" (scanned decimal E.scan) (texts @ "." :: "1e1.5" :: names);
each "IEEEReal.fromString" (option E.toString o E.fromString) ["12.5", "~0.125e3", "0.5", "0", "x"];
each "toDecimal" (decimal o Real.toDecimal) [0.0, ~0.0, 1.0, ~12.5, 0.03, 1E23, Real.minPos, ~inf];

val decimals =
  map (fn (c, sign, digits, exp) => {class = c, sign = sign, digits = digits, exp = exp})
  [(E.NORMAL, false, [1, 2, 5], 2), (E.NORMAL, true, [5], 0), (E.NORMAL, false, [0, 1], ~2),
   (E.NORMAL, false, [1], 400), (E.SUBNORMAL, false, [5], ~323), (E.ZERO, true, [], 0),
   (E.INF, true, [], 0), (E.NAN, false, [], 0)];
each "IEEEReal.toString" E.toString decimals;
each "fromDecimal" (option Real.toString o Real.fromDecimal)
  ({class = E.NORMAL, sign = false, digits = [10], exp = 0} :: decimals);
each "round trip"
  (fn x => Bool.toString (Real.== (x, valOf (Real.fromString (Real.fmt C.EXACT x)))))
  [0.1 + 0.2, Math.pi, Real.maxFinite, Real.minNormalPos, ~1E~300];
