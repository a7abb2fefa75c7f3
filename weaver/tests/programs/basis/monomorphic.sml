(* The sequences of characters, of bytes and of reals, with Byte and PackWord32. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
val int = Int.toString and bool = Bool.toString

(* Elements are made from small integers, and are shown as them. *)
functor Test (
  structure V : MONO_VECTOR
  structure A : MONO_ARRAY where type elem = V.elem where type vector = V.vector
  structure VS : MONO_VECTOR_SLICE where type elem = V.elem where type vector = V.vector
  structure AS : MONO_ARRAY_SLICE where type elem = V.elem where type vector = V.vector
    where type array = A.array where type vector_slice = VS.slice
  val make : int -> V.elem and code : V.elem -> int) =
struct
  val elem = int o code
  val vec = list elem o V.foldr op :: [] and arr = list elem o A.foldr op :: []
  fun next x = make (code x + 1)
  fun plus (i, x) = make (i + code x)
  fun high x = code x > 100
  fun add (x, s) = s ^ elem x ^ ";"
  fun addi (i, x, s) = s ^ int i ^ "=" ^ elem x ^ ";"
  fun logged app f s = let val r = ref "" in app (fn x => r := f (x, !r)) s; !r end
  fun compare (a, b) = Int.compare (code a, code b)
  val v = V.fromList (map make [1, 200, 3, 4])
  fun fresh () = A.tabulate (4, fn i => V.sub (v, i))
  fun changed f = let val a = fresh () in f a; arr a end
  fun middle a = AS.slice (a, 1, SOME 2)
  val part = VS.slice (v, 1, SOME 2)

  fun visits name (s, t) (length, app, appi, foldl, foldr, foldli, foldri)
                         (find, findi, exists, all, collate) =
    each name (fn x => x)
      [int (length s), logged app add s, logged appi (fn ((i, x), s) => addi (i, x, s)) s,
       foldl add "" s, foldr add "" s, foldli addi "" s, foldri addi "" s,
       option elem (find high s),
       option (fn (i, x) => addi (i, x, "")) (findi (fn (_ : int, x) => high x) s),
       bool (exists high s), bool (all high s), order (collate compare (s, t))]

  fun run () = (
    visits "vector" (v, V.fromList [])
      (V.length, V.app, V.appi, V.foldl, V.foldr, V.foldli, V.foldri)
      (V.find, V.findi, V.exists, V.all, V.collate);
    visits "array" (fresh (), A.fromList [make 2])
      (A.length, A.app, A.appi, A.foldl, A.foldr, A.foldli, A.foldri)
      (A.find, A.findi, A.exists, A.all, A.collate);
    visits "vector slice" (part, VS.full v)
      (VS.length, VS.app, VS.appi, VS.foldl, VS.foldr, VS.foldli, VS.foldri)
      (VS.find, VS.findi, VS.exists, VS.all, VS.collate);
    visits "array slice" (middle (fresh ()), middle (fresh ()))
      (AS.length, AS.app, AS.appi, AS.foldl, AS.foldr, AS.foldli, AS.foldri)
      (AS.find, AS.findi, AS.exists, AS.all, AS.collate);
    each "maps" vec [V.map next v, V.mapi plus v, VS.map next part, VS.mapi plus part, V.concat [],
                     V.concat [v, v], VS.concat [part, part], A.vector (fresh ())];
    each "modify" changed
      [A.modify next, A.modifyi plus, AS.modify next o middle, AS.modifyi plus o middle];
    each "slices" (fn x => x)
      [int (#2 (VS.base part)), int (#3 (AS.base (AS.full (fresh ())))), bool (VS.isEmpty part),
       bool (AS.isEmpty (AS.full (A.fromList []))),
       option (fn (x, s) => add (x, vec (VS.vector s))) (VS.getItem part),
       option (fn (x, s) => add (x, vec (AS.vector s))) (AS.getItem (middle (fresh ())))];
    app (fn i => each ("at " ^ int i) (fn f => f (fresh ()) handle Subscript => "-")
      [fn _ => elem (V.sub (v, i)), fn a => elem (A.sub (a, i)), fn _ => elem (VS.sub (part, i)),
       fn a => elem (AS.sub (middle a, i)), fn _ => vec (V.update (v, i, make 9)),
       fn _ => vec (V.tabulate (i, make)), fn _ => arr (A.array (i, make 9)),
       fn _ => vec (VS.vector (VS.subslice (part, i, NONE))),
       fn a => vec (AS.vector (AS.subslice (middle a, i, NONE))),
       fn a => (A.update (a, i, make 9); arr a), fn a => (AS.update (middle a, i, make 9); arr a),
       fn a => (A.copy {src = A.array (2, make 9), dst = a, di = i}; arr a),
       fn a => (A.copyVec {src = VS.vector part, dst = a, di = i}; arr a),
       fn a => (AS.copy {src = middle a, dst = a, di = i}; arr a),
       fn a => (AS.copyVec {src = part, dst = a, di = i}; arr a)]) [~1, 0, 2, 3, 4])
end

structure Chars = Test (
  structure V = CharVector and A = CharArray and VS = CharVectorSlice and AS = CharArraySlice
  val make = chr and code = ord)
structure Bytes = Test (
  structure V = Word8Vector and A = Word8Array and VS = Word8VectorSlice and AS = Word8ArraySlice
  val make = Word8.fromInt and code = Word8.toInt);
Chars.run (); Bytes.run ();
each "strings" (fn x => x)
  [CharVector.map Char.toUpper "ab", Substring.string (CharVectorSlice.slice ("abc", 1, NONE))];

val reals = RealArray.tabulate (3, fn i => real i / 2.0);
RealArray.update (reals, 0, ~4.0); RealArray.modifyi (fn (i, x) => x + real i) reals;
each "RealArray" (fn i => Real.toString (RealArray.sub (reals, i))) [~1, 0, 1, 2, 3];
each "RealVector" Real.toString [RealVector.foldl op + 0.0 (RealArray.vector reals)];

val bytes = Byte.stringToBytes "\001\002\003\132\245bcd!"
fun buffer () = Word8Array.tabulate (9, fn i => Word8Vector.sub (bytes, i))
fun written f =
  let val a = buffer () in f a; String.toString (Byte.unpackString (Word8ArraySlice.full a)) end;
each "Byte" String.toString
  [Byte.bytesToString bytes, Byte.unpackStringVec (Word8VectorSlice.slice (bytes, 5, SOME 2)),
   str (Byte.byteToChar 0wxFF), Word8.toString (Byte.charToByte #"\200")];
each "packString"
  (fn i => written (fn a => Byte.packString (a, i, Substring.extract ("xyz", 1, NONE))))
  [~1, 0, 7, 8];
app (fn (size, isBig, subVec, subVecX, subArr, subArrX, update) => (
  each "PackWord32" (fn x => x) [int size, bool isBig];
  app (fn f => each "  sub" (LargeWord.toString o f) [~1, 0, 1, 2])
    [fn i => subVec (bytes, i), fn i => subVecX (bytes, i), fn i => subArr (buffer (), i),
     fn i => subArrX (buffer (), i)];
  each "  update" (fn i => written (fn a => update (a, i, 0wxFF41424344))) [~1, 0, 1, 2]))
  [let open PackWord32Big
   in (bytesPerElem, isBigEndian, subVec, subVecX, subArr, subArrX, update) end,
   let open PackWord32Little
   in (bytesPerElem, isBigEndian, subVec, subVecX, subArr, subArrX, update) end];
