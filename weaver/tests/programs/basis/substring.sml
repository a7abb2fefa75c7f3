(* Substring: each result is shown with its place in the string that it is part of. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
fun bits answers = implode (map (fn true => #"1" | false => #"0") answers)
structure S = Substring
val int = Int.toString
fun shown part = let val (_, start, _) = S.base part in int start ^ "'" ^ S.string part ^ "'" end
fun both (a, b) = shown a ^ "+" ^ shown b
fun inside s = S.substring ("<<" ^ s ^ ">>", 2, size s)
val abc = inside "abc"
val indices = [~1, 0, 1, 3, 4]
val places = [(0, 0), (0, 3), (1, 1), (3, 0), (3, 1), (4, 0), (~1, 1), (1, ~1), (1, 3)];

each "substring" (fn (i, n) => shown (S.substring ("abc", i, n))) places;
each "extract" (fn (i, n) => shown (S.extract ("abc", i, SOME n))) places;
each "slice" (fn (i, n) => shown (S.slice (abc, i, SOME n))) places;
app (fn (name, f) => each name f indices)
  [("extract rest", fn i => shown (S.extract ("abc", i, NONE))),
   ("slice rest", fn i => shown (S.slice (abc, i, NONE))), ("sub", fn i => str (S.sub (abc, i))),
   ("triml", fn i => shown (S.triml i abc)), ("trimr", fn i => shown (S.trimr i abc)),
   ("splitAt", fn i => both (S.splitAt (abc, i)))];

app (fn s => (
  each ("'" ^ s ^ "'") (fn f => f (inside s))
    [int o S.size, #1 o S.base, fn p => bits [S.isEmpty p], option str o S.first,
     option (fn (c, rest) => str c ^ shown rest) o S.getc, list str o S.explode,
     S.translate (fn c => str c ^ "."), implode o S.foldl op :: [], implode o S.foldr op :: [],
     fn p => let val r = ref "" in S.app (fn c => r := !r ^ str c) p; !r end,
     fn p => S.concat [p, S.full "-", p], fn p => S.concatWith "/" [p, abc, p]];
  each "  split" (fn f => f Char.isAlpha (inside s))
    [fn f => both o S.splitl f, fn f => both o S.splitr f, fn f => shown o S.takel f,
     fn f => shown o S.dropl f, fn f => shown o S.taker f, fn f => shown o S.dropr f,
     fn f => list shown o S.tokens (not o f), fn f => list shown o S.fields (not o f)]))
  ["", "ab", ",", "ab,,c;de", ",a,"];
each "none joined" (fn f => "'" ^ f [] ^ "'") [S.concat, S.concatWith ","];

val searches = [("", ""), ("", "ab"), ("a", ""), ("ab", "ab"), ("b", "abab"), ("aab", "aaab"),
                ("b>", "ab"), ("<a", "ab"), ("a", "ab"), ("x", "ab")];
each "position" (fn (a, b) => both (S.position a (inside b))) searches;
each "searches" (fn (a, b) => bits (map (fn f => f a (inside b))
                                        [S.isPrefix, S.isSubstring, S.isSuffix])) searches;
each "compare"
  (fn (a, b) => order (S.compare (inside a, S.full b))
                ^ order (S.collate (fn (x, y) => Char.compare (y, x)) (inside a, S.full b)))
  [("", ""), ("a", "a"), ("a", "a>"), ("ab", "a"), ("b", "ab"), ("\200", "z")];

val text = "abcdef"
fun part (i, n) = S.substring (text, i, n);
each "span" (shown o S.span)
  [(part (0, 1), part (4, 2)), (part (1, 4), part (2, 1)), (part (3, 1), part (1, 2)),
   (part (3, 1), part (0, 2)), (part (0, 1), S.full "other"), (part (6, 0), part (6, 0))];
