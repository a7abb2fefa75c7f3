(* Clauses whose tests nest, share a way out, and hide one another's variables. *)
datatype token = Word of string | Count of int | Pair of token * token | End
fun say text = print (text ^ " ")

fun parse (Word "if" :: Word "not" :: rest) = "unless" :: parse rest
  | parse (Word "if" :: rest) = "when" :: parse rest
  | parse ((all as Count 0) :: Count n :: rest) = Int.toString n :: parse (all :: rest)
  | parse (Pair (Word rest, End) :: _) = [rest]
  | parse (Word "" :: _) = ["empty"]
  | parse (Word word :: rest) = word :: parse rest
  | parse _ = ["."]
val _ = app (app say o parse)
  [[Word "if", Word "not", Word "if", Word "x", Count 0, Count 4, Count 5],
   [Pair (Word "in", End)], [Pair (Word "in", Count 1)], [Word ""]]

fun combine (End, Count a, Count b) = a + b
  | combine (Word "*", Count a, Count b) = a * b
  | combine (Count a, Count 1, End) = a
  | combine (_, Word _, _) = ~1
  | combine (_, _, other) = case other of Count n => n + 100 | _ => 100
val _ = app (say o Int.toString o combine)
  [(End, Count 2, Count 3), (Word "*", Count 2, Count 3), (Word "+", Count 2, Count 3),
   (Count 7, Count 1, End), (Count 7, Count 2, End), (End, Word "", End)]

(* A number is read out of a list that is then given away. *)
fun front (list as n :: _) = (rev list, n) | front [] = ([], 0)
val (reversed, n) = front (List.tabulate (3, fn i => i + 4))
val n = n + hd reversed
val _ = say (Int.toString n)

fun class c = if #"0" <= c andalso c <= #"9" then "digit" else if c < #"a" orelse c > #"f" then "other" else "hex"
fun within n = if n >= 3 andalso n < 5 then "in" else "out"
val _ = app say (map class (explode "/09:`afg") @ map within [2, 3, 4, 5])
val _ = print "\n"
