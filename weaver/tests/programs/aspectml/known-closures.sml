(* Closures that are known where they are called, and closures that must stay unknown. *)
fun say n = print (Int.toString n ^ " ")
fun noisy n = (say n; n)
fun twice f x = f (f x)
fun adder n = (say n; fn x => x + n)
fun compose3 (f, g, h) = f o g o h

(* What is captured is evaluated once, in its turn. *)
val _ = say (twice (adder (noisy 1)) (noisy 2))
val _ = say (compose3 (adder 10, twice (adder 20), ~) 3)
val _ = app say (map (twice (twice (fn x => 2 * x))) [1, 2])

(* A loop that exchanges its closures, and a recursion that wraps them. *)
fun alternate (f, g, 0, x) = x | alternate (f, g, n, x) = alternate (g, f, n - 1, f x)
val _ = say (alternate (fn x => x + 1, fn x => x * 2, 5, 1))
fun sum ([], k) = k 0 | sum (x :: rest, k) = sum (rest, fn total => k (total + x))
val _ = sum ([1, 2, 3], say)
fun nest (0, f) = f 1 | nest (n, f) = nest (n - 1, twice f) + f 0
val _ = say (nest (8, fn x => x + 1))

(* One that is called and also kept. *)
val kept : (int -> int) list ref = ref []
fun keep f = (kept := f :: !kept; f 0)
val _ = say (keep (adder 5) + keep (fn x => x - 1) + foldl (fn (f, x) => f x) 100 (!kept))

(* A record of functions, and a function that can be replaced. *)
val order = {less = fn (a, b) => a > b, show = say}
fun insert (by as {less, show}) (x, []) = (show x; [x])
  | insert by (x, y :: ys) = if #less by (x, y) then x :: y :: ys else y :: insert by (x, ys)
val _ = app say (foldl (insert order) [] [2, 3, 1])
val step = ref (fn x => x + 1)
fun stepped x = !step x
val _ = (say (stepped 1); step := (fn x => x + 2); say (stepped 1))

(* A tail call through a known closure takes no stack. *)
fun apply f x = f x
fun down n = if n = 0 then 0 else apply down (n - 1)
val _ = say (down 300000)

(* A list is built from its head, with the effects in that order. *)
fun doubled [] = [noisy 0] | doubled (x :: xs) = noisy x :: noisy (2 * x) :: doubled xs
fun evens [] = [] | evens (x :: xs) = if x mod 2 = 0 then x :: evens xs else evens xs
fun upTo (_, []) = raise Empty | upTo (n, x :: xs) = if x = n then xs else x :: upTo (n, xs)
val shared = [1, 2, 3]
val _ = app say (evens (doubled shared) @ upTo (2, shared) @ (upTo (9, shared) handle Empty => shared))
val _ = print "\n"
