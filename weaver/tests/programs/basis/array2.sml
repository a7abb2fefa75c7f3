(* Array2: both traversals, regions at and past the edges, and overlapping copies. *)
fun each name f inputs =
  print (String.concatWith " " (name ^ ":" :: map (fn x => f x handle e => exnName e) inputs)
         ^ "\n")
fun list f xs = "[" ^ String.concatWith "," (map f xs) ^ "]"
structure M = Array2
val int = Int.toString
val vec = list int o Vector.foldr op :: []
fun shown a = list (fn i => vec (M.row (a, i))) (List.tabulate (M.nRows a, fn i => i))
fun sized a = let val (m, n) = M.dimensions a in int m ^ "x" ^ int n ^ shown a end
fun fresh () = M.tabulate M.RowMajor (3, 3, fn (i, j) => 10 * i + j + 11)
fun changed f = let val a = fresh () in f a; shown a end
fun region a (row, col, nrows, ncols) =
  {base = a, row = row, col = col, nrows = nrows, ncols = ncols}
fun counter () = let val n = ref 0 in fn _ => (n := !n + 1; !n) end
fun logged f = let val log = ref [] in f (fn x => log := x :: !log); list int (rev (!log)) end
val regions =
  [(0, 0, NONE, NONE), (1, 1, NONE, NONE), (0, 1, SOME 2, SOME 1), (1, 0, SOME 0, NONE),
   (3, 3, NONE, NONE), (4, 0, NONE, NONE), (0, ~1, NONE, NONE), (2, 0, SOME 2, NONE),
   (0, 0, NONE, SOME ~1)];

each "array" (fn (m, n) => sized (M.array (m, n, 7))) [(2, 1), (2, 0), (~1, 1), (1, ~1)];
each "fromList" (sized o M.fromList) [[[]], [[1, 2, 3], [4, 5, 6]], [[1], [2, 3]], [[1, 2], [3]]];
each "nCols" (int o M.nCols) [M.array (2, 5, 0), M.fromList [[]]];
each "row" (fn i => vec (M.row (fresh (), i))) [~1, 0, 2, 3];
each "column" (fn j => vec (M.column (fresh (), j))) [~1, 0, 2, 3];
val places = [(0, 0), (2, 1), (0, 3), (3, 0), (~1, 0), (1, ~1)];
each "sub" (fn (i, j) => int (M.sub (fresh (), i, j))) places;
each "update" (fn (i, j) => changed (fn a => M.update (a, i, j, 0))) places;

app (fn way => (
  each "tabulate" (fn (m, n) => sized (M.tabulate way (m, n, counter ())))
    [(2, 3), (1, 0), (~1, 2)];
  each "whole" (fn f => f ())
    [fn () => logged (fn note => M.app way note (fresh ())),
     fn () => list int (M.fold way op :: [] (fresh ())),
     fn () => changed (M.modify way (counter ()))];
  each "appi" (fn r => logged (fn note =>
    M.appi way (fn (i, j, x) => note (1000 * i + 100 * j + x)) (region (fresh ()) r))) regions;
  each "foldi" (list int o M.foldi way (fn (i, j, x, xs) => x - i * j :: xs) [] o region (fresh ()))
    regions;
  each "modifyi" (fn r => changed (fn a => M.modifyi way (counter ()) (region a r))) regions))
  [M.RowMajor, M.ColMajor];

app (fn r => each "copy"
  (fn (i, j) => changed (fn a => M.copy {src = region a r, dst = a, dst_row = i, dst_col = j}))
  [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (0, 2), (~1, 0)])
  [(0, 0, SOME 2, SOME 2), (1, 1, NONE, NONE), (0, 1, SOME 2, NONE)];
each "equality" Bool.toString (let val a = fresh () in [a = a, a = fresh ()] end);
