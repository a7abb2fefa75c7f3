(* Overloading, `abstype`, `withtype`, `sharing` and `where type`. *)
fun say parts = print (String.concatWith " " parts ^ "\n")

fun double x = x + x
fun halve x = x / 2.0
val small = 0w200 + 0w100 : Word8.word
fun factorial (0 : IntInf.int) = 1 | factorial n = n * factorial (n - 1)
fun sizeOf 0 = "none" | sizeOf 0x10000000000000000 = "2^64" | sizeOf (_ : LargeInt.int) = "some"
val () = say [Int.toString (double 4), Real.toString (halve (abs ~3.0)), Word8.toString small,
              IntInf.toString (factorial 25), sizeOf 18446744073709551616, sizeOf 0, sizeOf 1]

abstype 'a queue = Queue of 'a list * 'a list with
  val empty = Queue ([], [])
  fun push (x, Queue (front, back)) = Queue (front, x :: back)
  fun all (Queue (front, back)) = front @ rev back
end
val () = say (all (push ("b", push ("a", empty))))

datatype 'a rose = Rose of 'a * 'a forest withtype 'a forest = 'a rose vector
val leaf = Rose (1, vector [])
val () = say (map (fn other => Bool.toString (Rose (1, vector [leaf]) = other))
                  [leaf, Rose (1, vector [leaf]), Rose (1, vector [Rose (2, vector [])])])

signature SOURCE = sig type item type batch = item list val next : unit -> batch end
signature SINK = sig eqtype item val show : item -> string end
functor Pipe (structure From : SOURCE structure To : SINK sharing type From.item = To.item) = struct
  fun run () = map To.show (List.filter (fn item => item = item) (From.next ()))
end
structure Both :> sig structure From : SOURCE structure To : SINK sharing From = To end = struct
  structure From = struct type item = word type batch = item list fun next () = [0w10, 0w11] end
  structure To = struct type item = word val show = Word.toString end
end
structure Piped = Pipe (open Both)
val () = say (Piped.run ())

structure Named :> sig type t type alias = t val first : t end where type alias = int =
  struct type t = int type alias = int val first = 1 end
val rec rec count = fn 0 => Named.first | n => 1 + count (n - 1)
val () = say [Int.toString (foldl Int.+ 0 [count 3, 1])]

val cell = ref 1
val (same, ref earlier, SOME (ref again)) = (fn x => x, cell, SOME cell)
val () = (cell := 2; say [same "read once:", Int.toString (same earlier + again)])

open Word
val () = say (map toString (map >> [(0w8, 0w2)]))
