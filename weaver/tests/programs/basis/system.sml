(* Time, Timer, CommandLine and OS.Process, in what does not vary from run to run. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun option _ NONE = "NONE" | option f (SOME x) = f x
fun order LESS = "<" | order EQUAL = "=" | order GREATER = ">"
fun bits answers = implode (map (fn true => #"1" | false => #"0") answers)
fun scanned f scan s =
  case scan Substring.getc (Substring.full s) of
    SOME (x, rest) => f x ^ "|" ^ String.toString (Substring.string rest)
  | NONE => "NONE"
val large = LargeInt.toString and micro = Time.fromMicroseconds
val times = map micro [0, 1, 499, 1500001, 999999, ~3000000, 86400000000];

app (fn (name, f) => each name f times)
  [("toSeconds", large o Time.toSeconds), ("toMilliseconds", large o Time.toMilliseconds),
   ("toMicroseconds", large o Time.toMicroseconds), ("toNanoseconds", large o Time.toNanoseconds),
   ("toReal", Real.fmt (StringCvt.FIX NONE) o Time.toReal), ("toString", Time.toString),
   ("fmt 0", Time.fmt 0), ("fmt 1", Time.fmt 1), ("fmt 6", Time.fmt 6), ("fmt 10", Time.fmt 10)];
each "negative" (Time.toString o micro) [~1, ~2750001, ~999999];
each "from units" (fn f => Time.fmt 6 (f ~3000))
  [Time.fromSeconds, Time.fromMilliseconds, Time.fromMicroseconds, Time.fromNanoseconds];
each "fromReal" (Time.fmt 6 o Time.fromReal) [0.0, 1.25, ~0.5, 1E9];
each "arithmetic"
  (fn p => Time.toString (Time.+ p) ^ "," ^ Time.toString (Time.- p) ^ order (Time.compare p)
           ^ bits [Time.< p, Time.<= p, Time.> p, Time.>= p, op = p])
  (map (fn (a, b) => (Time.fromMilliseconds a, Time.fromMilliseconds b)) [(1, 2), (5, 5), (7, ~9)]);
each "scan" (scanned (Time.fmt 6) Time.scan)
  ["", ".", "1", " \n+1.5s", "~.25", "-2.000001", "1e3", "x", "- 1", "0.1234560000000"];
each "fromString" (option Time.toString o Time.fromString) ["12.0626x", "", "~3"];

val started = Time.now () and wall = Timer.startRealTimer () and cpu = Timer.startCPUTimer ()
fun isSpan t = Time.>= (t, Time.zeroTime) andalso Time.< (t, Time.fromSeconds 3600)
fun spans {usr, sys} = [isSpan usr, isSpan sys];
each "now" bits [[Time.toSeconds started > 1500000000]];
each "real timers" bits
  [let val own = Timer.checkRealTimer wall
   in [isSpan own, Time.<= (own, Timer.checkRealTimer (Timer.totalRealTimer ()))] end];
each "CPU timers" bits
  [spans (Timer.checkCPUTimer cpu), spans (Timer.checkCPUTimer (Timer.totalCPUTimer ())),
   spans (#nongc (Timer.checkCPUTimes cpu)), spans (#gc (Timer.checkCPUTimes cpu)),
   [isSpan (Timer.checkGCTime cpu)]];

each "CommandLine" bits
  [[CommandLine.name () = CommandLine.name (),
    CommandLine.arguments () = CommandLine.arguments ()]];
each "isSuccess" (Bool.toString o OS.Process.isSuccess) [OS.Process.success, OS.Process.failure];
each "getEnv" (Bool.toString o isSome o OS.Process.getEnv) ["PATH", "NO_SUCH_VARIABLE_IS_SET", ""];
print "before exit\n";
val () = OS.Process.exit OS.Process.success;
print "after exit\n";
