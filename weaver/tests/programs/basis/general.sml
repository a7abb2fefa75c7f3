(* The top level, General, Option, Bool, List and ListPair. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
fun scanned f scan s =
  case scan Substring.getc (Substring.full s) of
    SOME (x, rest) => f x ^ "|" ^ String.toString (Substring.string rest)
  | NONE => "NONE"
val int = Int.toString
val ints = list int and bool = Bool.toString
fun pair (a, b) = int a ^ "/" ^ int b
fun odd n = n mod 2 = 1
fun half n = if odd n then NONE else SOME (n div 2)

(* The result, and the arguments that were noted on the way to it. *)
val seen : int list ref = ref []
fun note n = (seen := n :: !seen; n)
fun traced x f = (seen := []; (f x handle e => exnName e) ^ "@" ^ ints (rev (!seen)))
exception Own of int;

each "exnName" General.exnName
  [Bind, Match, Chr, Div, Domain, Fail "x", Overflow, Size, Span, Subscript, Empty, Option, Own 1];
each "same exceptions"
  (fn Bind => "a" | Match => "b" | Chr => "c" | Div => "d" | Domain => "e" | Fail s => s
    | Overflow => "g" | Size => "h" | Span => "i" | Subscript => "j" | Empty => "k" | Option => "l"
    | _ => "other")
  [General.Bind, General.Match, General.Chr, General.Div, General.Domain, General.Fail "f",
   General.Overflow, General.Size, General.Span, General.Subscript, List.Empty, Option.Option];
each "exnMessage" (fn e => bool (String.isSubstring (exnName e) (General.exnMessage e)))
  [Div, Fail "why", Own 3];
each "General" (traced 1)
  [fn n => int (General.before (note n, General.ignore (note 2))),
   int o General.o (note, fn n => note n + 1), fn n => int (note n before ignore (note 5)),
   fn n => let val r = ref 0 in General.:= (r, n); int (General.! r) end,
   fn _ => order General.LESS];
each "top level" (fn f => f ())
  [fn () => concat [str (chr (ord #"a" + 1)), implode (rev (explode "xyz")), int (size "four")],
   fn () => substring ("weave", 1, 3), fn () => int (Vector.length (vector [1, 2])),
   fn () => ints (map (fn f => f (real ~5 / 2.0)) [floor, ceil, trunc, round]),
   fn () => ints (foldl op :: [] [1, 2] @ foldr op :: [] [3, 4]), fn () => bool (not (null [])),
   fn () => int (hd (tl [1])), fn () => int (length (tl [])), fn () => int (valOf NONE),
   fn () => int (getOpt (NONE, 4)) ^ bool (isSome (SOME 1))];

app (fn x => each "Option" (traced x)
  [int o Option.valOf, bool o Option.isSome, fn x => int (Option.getOpt (x, 9)),
   option int o Option.map note, option int o Option.mapPartial half,
   option int o Option.join o SOME, fn x => (Option.app (ignore o note) x; "")])
  [NONE, SOME 3, SOME 4];
app (fn n => each "compose" (traced n)
  [option int o Option.filter odd, option int o Option.compose (note, half),
   option int o Option.composePartial (half o note, half)]) [1, 2, 4];

each "Bool.scan" (scanned bool Bool.scan)
  ["true", " \n\tfalsely", "TRUE", "fAlSe!", "tru", "", "1"];
each "Bool.fromString" (option (bool o Bool.not) o Bool.fromString) ["true ", " false", "t rue"];

app (fn xs => (
  each "parts" (fn f => f xs)
    [int o List.hd, ints o List.tl, int o List.last, int o List.length, bool o List.null,
     ints o List.rev, option (fn (x, rest) => int x ^ ints rest) o List.getItem,
     fn xs => ints (List.@ (xs, [0])), fn xs => ints (List.revAppend (xs, [0])),
     fn xs => ints (List.concat [xs, [], xs])];
  each "traversals" (traced xs)
    [fn xs => (List.app (ignore o note) xs; ""), ints o List.map (~ o note),
     ints o List.mapPartial (half o note), ints o List.filter (odd o note),
     (fn (yes, no) => ints yes ^ ints no) o List.partition (odd o note),
     option int o List.find (odd o note), bool o List.exists (odd o note),
     bool o List.all (odd o note), int o List.foldl (fn (x, n) => note x - n) 0,
     int o List.foldr (fn (x, n) => note x - n) 0]))
  [[], [1], [2, 3, 4, 5]];
each "nth" (fn i => int (List.nth ([7, 8], i))) [~1, 0, 1, 2];
each "take" (fn i => ints (List.take ([7, 8], i))) [~1, 0, 2, 3];
each "drop" (fn i => ints (List.drop ([7, 8], i))) [~1, 0, 2, 3];
each "tabulate" (fn n => traced n (fn n => ints (List.tabulate (n, note)))) [~1, 0, 3];
each "collate" (order o List.collate Int.compare)
  [([], []), ([], [1]), ([1], []), ([1, 2], [1, 2]), ([1, 3], [1, 2, 9]), ([1], [1, 0])];

fun sum (x, y) = note x + y
fun step (x, y, n) = sum (x, y) - n;
app (fn lists => (
  each "ListPair" (traced lists)
    [list pair o ListPair.zip, (fn (a, b) => ints a ^ ints b) o ListPair.unzip o ListPair.zip,
     fn p => (ListPair.app (ignore o sum) p; ""), ints o ListPair.map sum,
     int o ListPair.foldl step 0, int o ListPair.foldr step 0, bool o ListPair.all (odd o sum),
     bool o ListPair.exists (odd o sum)];
  each "equal lengths" (fn f => f lists)
    [list pair o ListPair.zipEq, fn p => (ListPair.appEq ignore p; "()"),
     ints o ListPair.mapEq op +, int o ListPair.foldlEq step 0, int o ListPair.foldrEq step 0,
     bool o ListPair.allEq op <]))
  [([], []), ([1, 2, 3], [10, 20, 30]), ([1, 3], [10, 20, 30]), ([2, 1], [10]), ([], [1])];
each "order with equal lengths" (traced ([1, 2], [4, 5]))
  [fn p => (ListPair.appEq (ignore o sum) p; ""), ints o ListPair.mapEq sum,
   int o ListPair.foldlEq step 0, int o ListPair.foldrEq step 0];

val long = List.tabulate (100000, fn i => i);
each "long lists" (fn f => int (foldr op + 0 (f long)))
  [map ~, List.filter odd, fn xs => xs @ xs, fn xs => List.take (xs, 99999),
   fn xs => #2 (ListPair.unzip (ListPair.zipEq (xs, xs))), fn xs => List.concat [xs, xs]];
