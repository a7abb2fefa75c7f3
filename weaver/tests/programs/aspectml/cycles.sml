(* Rings that live among rings that are garbage. The collector must empty only those. *)
datatype node = Node of {value : int, next : node option ref, others : node list array}
fun node value = Node {value = value, next = ref NONE, others = Array.array (1, [])}
fun link (Node {next, others, ...}, to) = (next := SOME to; Array.update (others, 0, [to, to]))
fun ring (start, size) =
  let val first = node start
      fun grow (last, n) = if n = size then link (last, first) else let val new = node (start + n) in link (last, new); grow (new, n + 1) end
  in grow (first, 1); first end
fun walk (_, 0) = 0
  | walk (Node {value, next, others}, n) = value + length (Array.sub (others, 0)) + walk (valOf (!next), n - 1)

(* Landin's knot is a cycle through a closure. *)
fun knot base =
  let val self = ref (fn n => n) in self := (fn n => if n = 0 then base else 1 + !self (n - 1)); !self end

val long = ring (0, 3000)
val kept = List.mapPartial (fn n => let val made = (ring (n, 3), knot n) in if n mod 100 = 0 then SOME made else NONE end)
  (List.tabulate (5000, fn n => n))
val total = foldl (fn ((ring, f), total) => total + walk (ring, 7) + f 3) (walk (long, 6000)) kept
val _ = print (Int.toString total ^ "\n")
