(* Every function of List, ListPair and Option, with its edge cases and its order of evaluation. *)
fun ints list = "[" ^ String.concatWith "," (map Int.toString list) ^ "]"
fun maybe NONE = "NONE" | maybe (SOME n) = "SOME " ^ Int.toString n
fun say show name f = print (name ^ ": " ^ (show (f ()) handle e => exnName e) ^ "\n")
fun noisy f x = (print (Int.toString x ^ " "); f x)
fun even n = n mod 2 = 0
val five = List.tabulate (5, fn i => i + 1)
val list = say ints and number = say Int.toString and truth = say Bool.toString and option = say maybe;

list "map" (fn () => List.map (noisy ~) five);
list "mapPartial" (fn () => List.mapPartial (noisy (fn n => if even n then SOME (n * n) else NONE)) five);
list "filter" (fn () => List.filter (noisy even) five);
list "partition" (fn () => op @ (List.partition (noisy even) five));
list "tabulate" (fn () => List.tabulate (3, noisy abs));
list "tabulate" (fn () => List.tabulate (~1, abs));
list "concat" (fn () => List.concat [[1], [], [2, 3]] @ List.concat []);
list "rev" (fn () => List.rev five @ List.revAppend ([1, 2], [3]));
list "foldl" (fn () => List.foldl (fn (x, l) => noisy abs x :: l) [0] five);
list "foldr" (fn () => List.foldr (fn (x, l) => noisy abs x :: l) [0] five);
list "tl" (fn () => List.tl five);
list "tl" (fn () => List.tl []);
app (fn n => (list "take" (fn () => List.take (five, n)); list "drop" (fn () => List.drop (five, n));
              number "nth" (fn () => List.nth (five, n)))) [~1, 0, 4, 5, 6];
number "hd" (fn () => List.hd five + List.last five + List.length five);
number "hd" (fn () => List.hd []);
number "last" (fn () => List.last []);
option "find" (fn () => List.find (noisy even) five);
option "find" (fn () => List.find even []);
truth "exists" (fn () => List.exists (noisy even) five andalso not (List.exists even []));
truth "all" (fn () => List.all (noisy even) five orelse List.all even []);
truth "null" (fn () => (List.app (noisy ignore) five; List.null [] andalso not (null five)));

val uneven = (five, [10, 20, 30]);
list "ListPair.map" (fn () => ListPair.map (noisy abs o op +) uneven);
list "ListPair.unzip" (fn () => op @ (ListPair.unzip (ListPair.zip uneven)));
list "ListPair.foldl" (fn () => ListPair.foldl (fn (a, b, l) => noisy abs a :: b :: l) [] uneven);
list "ListPair.foldr" (fn () => ListPair.foldr (fn (a, b, l) => noisy abs a :: b :: l) [] uneven);
truth "ListPair.all" (fn () => (ListPair.app (noisy ignore o op -) uneven; ListPair.all op < uneven));
truth "ListPair.exists" (fn () => ListPair.exists (noisy even o #1) uneven);

option "Option.map" (fn () => Option.map abs (SOME ~3));
option "Option.mapPartial" (fn () => Option.mapPartial Int.fromString (SOME "x"));
option "Option.join" (fn () => (Option.app (noisy ignore) (SOME 1); Option.app (noisy ignore) NONE; Option.join (SOME (SOME 2))));
number "getOpt" (fn () => getOpt (NONE, 1) + Option.getOpt (SOME 10, 2) + Option.valOf (SOME 100));
number "valOf" (fn () => valOf NONE);
truth "isSome" (fn () => isSome (SOME ()) andalso not (Option.isSome NONE));
number "before" (fn () => noisy abs 1 before print "then ");
