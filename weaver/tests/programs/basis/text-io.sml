(* TextIO on files and on strings, and the exceptions of IO and OS.FileSys. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
structure T = TextIO
fun quoted s = "\"" ^ String.toString s ^ "\""
val int = Int.toString and bool = Bool.toString
val path = OS.FileSys.tmpName ()
fun write opener text = let val out = opener path in T.output (out, text); T.closeOut out end
fun contents () = let val from = T.openIn path in T.inputAll from before T.closeIn from end
fun fromFile text = (write T.openOut text; T.openIn path)

val line = option quoted o T.inputLine and one = option Char.toString o T.input1
val peek = option Char.toString o T.lookahead and atEnd = bool o T.endOfStream
val all = quoted o T.inputAll and number = option int o T.scanStream (Int.scan StringCvt.DEC)
fun some n from = quoted (T.inputN (from, n))
fun close from = (T.closeIn from; "closed")
val long = CharVector.tabulate (100000, fn i => if i = 70000 then #"\n" else chr (128 + i mod 128));

app (fn opener =>
  app (fn (text, steps) =>
    let val from = opener text in each "read" (fn f => f from) steps; T.closeIn from end)
    [("", [atEnd, peek, one, line, some 3, all, quoted o T.input]),
     ("a\n\nb\r\nlast", [line, line, line, atEnd, line, line, atEnd]),
     ("abcdef\000\255", [peek, one, some 0, some 2, some ~1, peek, some 99, some 1]),
     (" 12 ~3 x4", [number, peek, number, number, all]),
     ("abc", [option int o (fn from => T.canInput (from, 2)), quoted o T.input, atEnd]),
     ("abc", [option int o (fn from => T.canInput (from, ~1))]),
     ("abc\n", [all, close, one, line, all, atEnd, close]),
     (long, [int o size o valOf o T.inputLine, fn from => int (size (T.inputN (from, 20000))),
             fn from => bool (T.inputAll from = String.extract (long, 90001, NONE))])])
  [T.openString, fromFile];

each "write" (fn f => (f (); quoted (contents ())))
  [fn () => write T.openOut "one\n", fn () => write T.openAppend "two\200",
   fn () => write T.openOut ""];
val out = T.openOut path;
each "flush" (fn f => (f (); T.flushOut out; quoted (contents ())))
  [fn () => T.output1 (out, #"\255"),
   fn () => T.outputSubstr (out, Substring.substring ("abc", 1, 1)),
   fn () => T.output (out, "")];
T.closeOut out;

fun cause IO.ClosedStream = "ClosedStream"
  | cause (OS.SysErr (message, code)) = "SysErr(" ^ message ^ "," ^ bool (isSome code) ^ ")"
  | cause other = exnName other
fun failure f =
  (f (); "fine")
  handle IO.Io {name, cause = why, ...} =>
           "Io(" ^ bool (String.isPrefix path name) ^ "," ^ cause why ^ ")"
       | other => cause other;
each "closed" failure
  [fn () => T.output (out, "x"), fn () => T.output1 (out, #"x"), fn () => T.flushOut out,
   fn () => T.closeOut out];
each "missing" failure
  [fn () => ignore (T.openOut (path ^ "/below")), fn () => ignore (T.openAppend (path ^ "/below")),
   fn () => OS.FileSys.remove path, fn () => ignore (T.openIn path),
   fn () => OS.FileSys.remove path];
each "function" (fn f => (f (); "fine") handle IO.Io {function, ...} => function)
  [fn () => ignore (T.openIn path), fn () => ignore (T.openOut (path ^ "/below"))];
each "IO" exnName
  [IO.BlockingNotSupported, IO.NonblockingNotSupported, IO.RandomAccessNotSupported];

T.output (T.stdOut, "one "); print "two "; T.output1 (T.stdOut, #"3"); T.print " four\n";
T.flushOut T.stdOut; T.flushOut T.stdErr;
