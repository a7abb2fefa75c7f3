(* A term is differentiated and evaluated, again and again, so most of the work is allocation. *)
datatype term = Number of int | X | Sum of term * term | Product of term * term
fun derive (Number _) = Number 0
  | derive X = Number 1
  | derive (Sum (a, b)) = Sum (derive a, derive b)
  | derive (Product (a, b)) = Sum (Product (derive a, b), Product (a, derive b))
fun value (Number n) = n
  | value X = 3
  | value (Sum (a, b)) = value a + value b
  | value (Product (a, b)) = value a * value b
fun power 0 = Number 1 | power n = Product (Sum (X, Number n), power (n - 1))
fun run (0, total) = total | run (left, total) = run (left - 1, (total + value (derive (power (left mod 8)))) mod 65537)
val _ = print (Int.toString (run (readInt (), 0)) ^ "\n")
