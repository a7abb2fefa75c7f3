(* Every function of Int, Bool, Char and String, with its edge cases. *)
fun say name f = print (name ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun each name f inputs = say name (fn () => String.concatWith " " (map (fn x => f x handle e => exnName e) inputs))
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun quoted s = "\"" ^ String.toString s ^ "\""
fun words list = "[" ^ String.concatWith "," (map quoted list) ^ "]"
val int = Int.toString
val bytes = List.tabulate (256, chr)
val signs = [(7, 2), (~7, 2), (7, ~2), (~7, ~2), (6, 3), (1, 0)];

each "div" (int o op div) signs; each "mod" (int o op mod) signs;
each "quot" (int o Int.quot) signs; each "rem" (int o Int.rem) signs;
each "max" (int o Int.max) signs; each "min" (int o Int.min) signs;
each "compare" (order o Int.compare) [(1, 2), (2, 2), (3, 2)];
each "sign" (fn n => int (Int.sign n) ^ "/" ^ int (Int.abs n)) [~5, 0, 0x1F, ~0xa];
each "fromString" (fn s => getOpt (Option.map int (Int.fromString s), "NONE"))
  ["12", " \t\n~12x", "-0", "+7", "", "~", "x1", "1 2", "007", "+-1", "0x1F", "1.5"];
each "Bool" (Bool.toString o Bool.not) [true, false];

app (fn (name, fits) => say name (fn () => quoted (implode (List.filter fits bytes))))
  [("isAlpha", Char.isAlpha), ("isAlphaNum", Char.isAlphaNum), ("isDigit", Char.isDigit), ("isLower", Char.isLower),
   ("isPunct", Char.isPunct), ("isSpace", Char.isSpace), ("isUpper", Char.isUpper), ("contains", Char.contains "weave")];
each "toString" Char.toString bytes;
say "toUpper" (fn () => quoted (String.map Char.toUpper "az`{ AZ\233" ^ String.map Char.toLower "AZ@[ az\201"));
each "chr" (int o Char.ord o Char.chr) [~1, 0, 255, 256];
each "Char.compare" (order o Char.compare) [(#"a", #"b"), (#"\255", #"a"), (#"\n", #"\010")];

say "escapes" (fn () => quoted "\a\b\t\n\v\f\r\"\\\^A\^_\065\u0042 one \
                               \line");
each "String.compare" (order o String.compare) [("", ""), ("", "a"), ("ab", "b"), ("ab", "a"), ("\200", "z")];
each "sub" (fn i => str (String.sub ("abc", i))) [~1, 0, 2, 3];
each "substring" (fn (i, n) => quoted (substring ("abc", i, n))) [(0, 3), (3, 0), (1, 1), (~1, 1), (1, ~1), (2, 2), (4, 0)];
each "extract" (fn (i, n) => quoted (String.extract ("abc", i, n))) [(0, NONE), (3, NONE), (4, NONE), (~1, NONE), (1, SOME 1), (1, SOME 3)];
each "fields" (words o String.fields (fn c => c = #",")) ["", ",", "a,,b", ",a,"];
each "tokens" (words o String.tokens Char.isSpace) ["", " ", " a  b", "a b\n"];
app (fn (name, test) => each name (fn (a, b) => Bool.toString (test a b)) [("", ""), ("", "a"), ("a", ""), ("ab", "abc"), ("bc", "abc"), ("b", "abc"), ("ac", "abc")])
  [("isPrefix", String.isPrefix), ("isSubstring", String.isSubstring), ("isSuffix", String.isSuffix)];
say "translate" (fn () => String.translate (fn c => (print (String.str c); str c ^ "-")) "abc");
say "concat" (fn () => concat ["a", "", "b"] ^ String.concat [] ^ String.concatWith "+" [] ^ String.concatWith "+" ["c"]);
say "size" (fn () => int (String.size "abc" + length (String.explode "de") + size (String.implode []) + ord #"a"));
each "exceptions" exnName [Bind, Chr, Div, Domain, Empty, Fail "x", Match, Option, Overflow, Size, Subscript];
