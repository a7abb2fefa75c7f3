(* Vector, Array and their slices: bounds, the order of visits, and overlapping copies. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
structure V = Vector and A = Array and VS = VectorSlice and AS = ArraySlice
val int = Int.toString and bool = Bool.toString
val vec = list int o V.foldr op :: [] and arr = list int o A.foldr op :: []
fun vs s = int (#2 (VS.base s)) ^ vec (VS.vector s)
fun ars s = int (#2 (AS.base s)) ^ vec (AS.vector s)
fun upTo n = A.tabulate (n, fn i => i)

(* The result, and the arguments that were noted on the way to it. *)
val seen : string list ref = ref []
fun note x = (seen := int x :: !seen; x)
fun notei (i, x) = (seen := int i ^ "=" ^ int x :: !seen; i + x)
fun traced x f = (seen := []; f x ^ "@" ^ String.concatWith "," (rev (!seen)))
fun odd n = n mod 2 = 1
fun step (x, n) = note x - n
fun stepi (i, x, n) = notei (i, x) - n

fun visits name make (length, sub, app, appi, foldl, foldr, foldli, foldri)
                     (find, findi, exists, all, collate) = (
  List.app (fn xs => each name (traced (make xs))
    [int o length, fn s => (app (ignore o note) s; ""), fn s => (appi (ignore o notei) s; ""),
     int o foldl step 0, int o foldr step 0, int o foldli stepi 0, int o foldri stepi 0,
     option int o find (odd o note), option (fn (i, _) => int i) o findi (fn p => notei p > 5),
     bool o exists (odd o note), bool o all (not o odd o note)]) [[], [4, 7, 8]];
  each "  sub" (fn i => int (sub (make [4, 7], i))) [~1, 0, 1, 2, valOf Int.maxInt];
  each "  collate" (fn (a, b) => order (collate Int.compare (make a, make b)))
    [([], []), ([], [1]), ([1, 2], [1]), ([1, 2], [1, 2]), ([1, 2], [2])])
fun inVector xs = VS.slice (V.fromList (90 :: xs @ [91]), 1, SOME (length xs))
fun inArray xs = AS.slice (A.fromList (90 :: xs @ [91]), 1, SOME (length xs));

visits "Vector" V.fromList (V.length, V.sub, V.app, V.appi, V.foldl, V.foldr, V.foldli, V.foldri)
  (V.find, V.findi, V.exists, V.all, V.collate);
visits "Array" A.fromList (A.length, A.sub, A.app, A.appi, A.foldl, A.foldr, A.foldli, A.foldri)
  (A.find, A.findi, A.exists, A.all, A.collate);
visits "VectorSlice" inVector
  (VS.length, VS.sub, VS.app, VS.appi, VS.foldl, VS.foldr, VS.foldli, VS.foldri)
  (VS.find, VS.findi, VS.exists, VS.all, VS.collate);
visits "ArraySlice" inArray
  (AS.length, AS.sub, AS.app, AS.appi, AS.foldl, AS.foldr, AS.foldli, AS.foldri)
  (AS.find, AS.findi, AS.exists, AS.all, AS.collate);

fun changed f a = (f a; arr a)
fun changedIn f s = (f s; arr (#1 (AS.base s)));
app (fn xs => each "maps" (traced xs)
  [vec o V.map (~ o note) o vector, vec o V.mapi notei o vector, vec o VS.map (~ o note) o inVector,
   vec o VS.mapi notei o inVector, changed (A.modify (~ o note)) o A.fromList,
   changed (A.modifyi notei) o A.fromList, changedIn (AS.modify (~ o note)) o inArray,
   changedIn (AS.modifyi notei) o inArray,
   bool o VS.isEmpty o inVector, bool o AS.isEmpty o inArray,
   option (fn (x, s) => int x ^ ";" ^ vs s) o VS.getItem o inVector,
   option (fn (x, s) => int x ^ ";" ^ ars s) o AS.getItem o inArray,
   fn xs => vec (V.concat [vector [], vector xs, vector [0], vector xs]),
   fn xs => vec (VS.concat [inVector xs, inVector [], VS.full (vector xs)])]) [[], [4, 7, 8]];
app (fn n => each "made" (traced n)
  [fn n => vec (V.tabulate (n, note)), fn n => arr (A.tabulate (n, note)),
   fn n => arr (A.array (n, 5))]) [~1, 0, 3];
each "too long" (fn f => f ())
  [fn () => arr (A.array (A.maxLen + 1, 0)), fn () => vec (V.tabulate (V.maxLen + 1, note))];
app (fn i => each "update and copy" (fn f => f (upTo 4))
  [fn a => vec (V.update (A.vector a, i, 9)), changed (fn a => A.update (a, i, 9)),
   changed (fn a => AS.update (AS.slice (a, 1, SOME 2), i, 9)),
   changed (fn a => A.copy {src = A.fromList [8, 9], dst = a, di = i}),
   changed (fn a => A.copyVec {src = vector [], dst = a, di = i}),
   changed (fn a => AS.copyVec {src = inVector [8, 9], dst = a, di = i}),
   changed (fn a => AS.copy {src = AS.slice (a, 1, SOME 2), dst = a, di = i}),
   changed (fn a => AS.copy {src = AS.full a, dst = a, di = i})]) [~1, 0, 1, 2, 3, 4, 5];
val places = [(0, NONE), (3, NONE), (4, NONE), (~1, NONE), (1, SOME 2), (1, SOME 3), (3, SOME 0),
              (1, SOME ~1), (~1, SOME 1)];
app (fn f => each "slice" f places)
  [fn (i, n) => vs (VS.slice (vector [4, 7, 8], i, n)), fn (i, n) => ars (AS.slice (upTo 3, i, n)),
   fn (i, n) => vs (VS.subslice (inVector [4, 7, 8], i, n)),
   fn (i, n) => ars (AS.subslice (inArray [4, 7, 8], i, n))];

val a = upTo 2
val frozen = A.vector a and updated = V.update (A.vector a, 0, 5);
A.update (a, 1, 9);
each "sharing" (fn x => x) [arr a, vec frozen, vec updated, vec (V.concat [])];
each "equality" bool [a = a, upTo 2 = upTo 2, frozen = vector [0, 1], frozen = vector [0]];
