(* Each evaluation of a declaration makes a new exception. *)
fun line s = print (s ^ "\n")
exception Plain and Carries of int * string
exception Same = Plain
fun attempt f = f () handle Same => "plain" | Carries (0, s) => s | Fail why => why | Div => "div"
val _ = app (fn f => line (attempt f handle e => "passed " ^ exnName e))
  [fn () => raise Plain, fn () => raise Carries (0, "zero"), fn () => raise Carries (1, "one"), fn () => raise Fail "why",
   fn () => Int.toString (1 mod 0), fn () => (fn 1 => "") 2, fn () => let val [s] = [] in s end]

fun make () =
  let exception Own of string
  in (fn s => raise Own s, fn f => f () handle Own s => "mine " ^ s) end
val (throw1 : string -> string, catch1) = make ()
val (throw2 : string -> string, catch2) = make ()
val _ = line (catch1 (fn () => catch2 (fn () => throw1 "1") ^ " missed") ^ catch2 (fn () => throw2 ", 2"))

fun search (fits : 'a -> bool) list =
  let exception Found of 'a
  in (app (fn x => if fits x then raise Found x else ()) list; NONE) handle Found x => SOME x end
val _ = line (valOf (search (fn s => size s = 2) ["a", "bc"]) ^ Int.toString (valOf (search (fn n => n > 1) [1, 2])))

fun retry n = (if n > 0 then raise Plain else "done") handle Plain => retry (n - 1)
val _ = line (retry 200000)
