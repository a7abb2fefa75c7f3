(* A cell is changed in place only if nothing else can see it. *)
fun show list = print (String.concatWith " " (map Int.toString list) ^ "\n")

fun double [] = []
  | double (x :: xs) = 2 * x :: double xs

val shared = [1, 2, 3]
val longer = double (0 :: shared)
val () = (show longer; show shared; show (double (double shared)); show shared)

(* A failure comes between the opening of a cell and its refilling. *)
fun invert [] = []
  | invert (x :: xs) = 60 div x :: invert xs
val risky = [1, 2, 0, 4]
val () = show (invert risky handle Div => risky)
val () = show (invert (5 :: risky) handle Div => double risky)

(* Both arguments are one list. *)
fun weave (x :: xs, y :: ys) = x :: y :: weave (xs, ys)
  | weave (xs, []) = xs
  | weave ([], ys) = ys
fun twice list = weave (list, list)
val () = show (twice (double [1, 2]))

(* The fields of a tuple move apart, and the whole is still there. *)
fun halves ([], pair) = pair
  | halves (x :: xs, (left, right)) = halves (xs, (x :: right, left))
val () = let val pair = halves (double shared, ([], [])) val left = double (#1 pair)
         in show left; show (#1 pair); show (double (#2 pair)) end

(* A deeper part is used after its cell could be opened, and a clause falls through. *)
fun sums (x :: y :: rest) = x + y :: sums rest
  | sums (0 :: _) = []
  | sums other = other
val () = show (sums (double [1, 2, 3, 4, 5]))

datatype tree = Leaf | Node of tree * string * tree
fun insert (Leaf, key) = Node (Leaf, key, Leaf)
  | insert (Node (left, own, right), key) =
      if key < own then Node (insert (left, key), own, right)
      else if key > own then Node (left, own, insert (right, key))
      else Node (left, own, right)
fun text Leaf = "."
  | text (Node (left, key, right)) = "(" ^ text left ^ key ^ text right ^ ")"
val old = foldl (fn (key, tree) => insert (tree, key)) Leaf ["m", "c", "x", "c"]
val new = insert (insert (old, "a"), "d")
val () = print (text old ^ "\n" ^ text new ^ "\n")
