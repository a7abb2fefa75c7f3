(* Char, String and StringCvt: classes, searches, and escapes both written and read. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
fun bits answers = implode (map (fn true => #"1" | false => #"0") answers)
fun scanned f scan s =
  case scan Substring.getc (Substring.full s) of
    SOME (x, rest) => f x ^ "|" ^ String.toString (Substring.string rest)
  | NONE => "NONE"
val int = Int.toString
val code = int o Char.ord
fun quoted s = "\"" ^ String.toString s ^ "\""
val bytes = List.tabulate (Char.maxOrd + 1, Char.chr)

(* The codes at which the answer changes. *)
fun edges fits =
  List.filter (fn c => fits c <> (c > Char.minChar andalso fits (Char.pred c))) bytes;

each "classes" (list code o edges)
  [Char.isAscii, Char.isAlpha, Char.isAlphaNum, Char.isCntrl, Char.isDigit, Char.isGraph,
   Char.isHexDigit, Char.isLower, Char.isPrint, Char.isSpace, Char.isPunct, Char.isUpper,
   Char.contains "ac\255", Char.notContains "b", Char.contains "",
   fn c => Char.toUpper c <> c, fn c => Char.toLower c <> c];
each "succ" (code o Char.succ) [Char.minChar, #"\254", Char.maxChar];
each "pred" (code o Char.pred) [Char.minChar, #"\001", Char.maxChar];
each "chr" (code o Char.chr) [~1, 0, 255, 256];
each "Char order"
  (fn p => order (Char.compare p) ^ bits [Char.< p, Char.<= p, Char.> p, Char.>= p])
  [(#"a", #"b"), (#"a", #"a"), (#"\200", #"a")];
val awkward = explode "\000\006\a\b\t\n\v\f\r\014\031 \"'?\\~\127\128\255";
each "Char.toString" Char.toString awkward;
each "Char.toCString" Char.toCString awkward;
each "round trips" (fn (write, read) => bits [List.all (fn c => read (write c) = SOME c) bytes])
  [(Char.toString, Char.fromString), (Char.toCString, Char.fromCString)];
val escapes =
  ["", "ab", " a", "\n", "\127", "\200", "\\", "\\n", "\\q", "\\\\", "\\\"", "\\'", "\\?", "\\^@",
   "\\^_x", "\\^a", "\\^", "\\065", "\\0655", "\\65", "\\255", "\\256", "\\u0041", "\\u00ffF",
   "\\u041", "\\u0100", "\\x41", "\\ \n\\a", "\\ \\\\ \\\\t", "\\ a"];
each "Char.scan" (scanned code Char.scan) escapes;
each "Char.fromString" (option code o Char.fromString) ["a\\ \\", "\\ \\", "'"];
each "Char.fromCString" (option code o Char.fromCString)
  ["", "a", "\n", "\\a", "\\?", "\\'", "\\\"", "\\0", "\\18", "\\1011", "\\377", "\\400", "\\8",
   "\\x", "\\x4g", "\\x0041", "\\xFf", "\\x100", "\\q", "\\u0041"];
each "String.scan" (scanned quoted String.scan)
  ["abc", "a\\tb\\065\\^A", "ab\\qc", "ab\ncd", "\\q", "\n", "a\\ \n \\b", "a\\ \\", "a\\256"];
each "String.fromString" (option quoted o String.fromString)
  ["", "\\q", "a\^D", "a\\ \\\\q", "\\ \\", "\\ \\\^D", "\\ a", "\\u0041\\\\"];
each "String.fromCString" (option quoted o String.fromCString)
  ["", "a\\x41;\\101\\?", "ab\\q", "\\q", "a\nb", "\\0\\00\\0000"];
each "written" (fn f => f "a\"\\?'\n\000\200") [String.toString, String.toCString];

each "sub" (fn i => code (String.sub ("ab", i))) [~1, 0, 1, 2];
val places = [(0, 0), (0, 3), (1, 1), (3, 0), (3, 1), (4, 0), (~1, 1), (1, ~1), (1, 3),
              (1, valOf Int.maxInt), (valOf Int.maxInt, 1), (valOf Int.minInt, 1)];
each "substring" (fn (i, n) => quoted (String.substring ("abc", i, n))) places;
each "extract" (fn (i, n) => quoted (String.extract ("abc", i, SOME n))) places;
each "extract rest" (fn i => quoted (String.extract ("abc", i, NONE))) [~1, 0, 2, 3, 4];
each "joined" (fn xs => quoted (String.concat xs) ^ quoted (String.concatWith ", " xs))
  [[], [""], ["a"], ["", ""], ["a", "", "bc"]];
app (fn s => each (quoted s) (fn f => f s)
  [int o String.size, fn s => quoted (String.^ (s, String.str #"\255")),
   quoted o String.implode o rev o String.explode, quoted o String.map Char.toUpper,
   quoted o String.translate (fn #"," => "" | c => implode [c, c]),
   list quoted o String.tokens Char.isPunct, list quoted o String.fields Char.isPunct])
  ["", ",", "a", ",a,,b\233,"];
each "searches"
  (fn (a, b) => bits [String.isPrefix a b, String.isSubstring a b, String.isSuffix a b])
  [("", ""), ("", "a"), ("a", ""), ("ab", "ab"), ("ab", "abc"), ("aab", "aaab"), ("b", "abc"),
   ("abc", "ab")];
each "String order"
  (fn p => order (String.compare p) ^ order (String.collate (fn (a, b) => Char.compare (b, a)) p)
           ^ bits [String.< p, String.<= p, String.> p, String.>= p])
  [("", ""), ("", "a"), ("b", "ab"), ("ab", "a"), ("a\000", "a"), ("\128", "z")];

each "pad" (fn n => StringCvt.padLeft #"." n "ab" ^ "/" ^ StringCvt.padRight #"." n "ab")
  [~1, 0, 2, 3, 5];
app (fn s => each "readers" (fn f => quoted (f (Substring.full s)))
  [(fn (a, b) => a ^ "|" ^ Substring.string b) o StringCvt.splitl Char.isDigit Substring.getc,
   StringCvt.takel Char.isDigit Substring.getc,
   Substring.string o StringCvt.dropl Char.isDigit Substring.getc,
   Substring.string o StringCvt.skipWS Substring.getc])
  ["", "12", "12a3", " \t\n\v\f\r1 ", "\160x"];
each "scanString"
  (option quoted o StringCvt.scanString (fn getc => fn source =>
     Option.map (fn (_, rest) => StringCvt.splitl Char.isAlpha getc rest) (getc source)))
  ["", "a", "abc d"];
