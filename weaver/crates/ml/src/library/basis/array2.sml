structure Array2 :> ARRAY2 = struct
  (* The cells, row after row, and the numbers of rows and of columns. *)
  datatype 'a array = Matrix of 'a Array.array * int * int

  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}

  datatype traversal = RowMajor | ColMajor

  fun area (rows, columns) =
    if rows < 0 orelse columns < 0 orelse rows > 0 andalso columns > Array.maxLen div rows
    then raise Size
    else rows * columns

  fun array (rows, columns, x) = Matrix (Array.array (area (rows, columns), x), rows, columns)

  fun fromList rows =
    let val columns = case rows of [] => 0 | first :: _ => length first in
      if List.exists (fn row => length row <> columns) rows then raise Size
      else Matrix (Array.fromList (List.concat rows), length rows, columns)
    end

  fun dimensions (Matrix (_, rows, columns)) = (rows, columns)
  fun nRows (Matrix (_, rows, _)) = rows
  fun nCols (Matrix (_, _, columns)) = columns

  fun index (rows, columns, i, j) =
    if i < 0 orelse i >= rows orelse j < 0 orelse j >= columns then raise Subscript
    else i * columns + j

  fun sub (Matrix (cells, rows, columns), i, j) = Cells'.at (cells, index (rows, columns, i, j))

  fun update (Matrix (cells, rows, columns), i, j, x) =
    Cells'.set (cells, index (rows, columns, i, j), x)

  fun row (a, i) =
    if i < 0 orelse i >= nRows a then raise Subscript
    else Vector.tabulate (nCols a, fn j => sub (a, i, j))

  fun column (a, j) =
    if j < 0 orelse j >= nCols a then raise Subscript
    else Vector.tabulate (nRows a, fn i => sub (a, i, j))

  fun count (size, first, wanted) =
    if first < 0 orelse first > size then raise Subscript
    else case wanted of
      NONE => size - first
    | SOME n => if n < 0 orelse n > size - first then raise Subscript else n

  fun extent ({base, row, col, nrows, ncols} : 'a region) =
    (count (nRows base, row, nrows), count (nCols base, col, ncols))

  fun whole a : 'a region = {base = a, row = 0, col = 0, nrows = NONE, ncols = NONE}

  fun foldi traversal f total (region as {base, row, col, ...} : 'a region) =
    let val (rows, columns) = extent region
        val (outer, inner) = if traversal = RowMajor then (rows, columns) else (columns, rows)
        fun visit (i, j, total) = f (i, j, sub (base, i, j), total)
        fun from (m, n, total) =
          if m = outer orelse inner = 0 then total
          else if n = inner then from (m + 1, 0, total)
          else if traversal = RowMajor then from (m, n + 1, visit (row + m, col + n, total))
          else from (m, n + 1, visit (row + n, col + m, total))
    in from (0, 0, total) end

  fun fold traversal f total a =
    foldi traversal (fn (_, _, x, total) => f (x, total)) total (whole a)

  fun appi traversal f region = foldi traversal (fn (i, j, x, ()) => f (i, j, x)) () region
  fun app traversal f a = appi traversal (fn (_, _, x) => f x) (whole a)

  fun modifyi traversal f (region : 'a region) =
    appi traversal (fn (i, j, x) => update (#base region, i, j, f (i, j, x))) region

  fun modify traversal f a = modifyi traversal (fn (_, _, x) => f x) (whole a)

  fun tabulate traversal (rows, columns, f) =
    if area (rows, columns) = 0 then Matrix (Array.fromList [], rows, columns)
    else
      let val a = array (rows, columns, f (0, 0))
      in modifyi traversal (fn (0, 0, first) => first | (i, j, _) => f (i, j)) (whole a); a end

  (* The region is read whole before it is written, since the two may overlap. *)
  fun copy {src as {base, row, col, ...} : 'a region, dst, dst_row, dst_col} =
    let val (rows, columns) = extent src
        val target =
          {base = dst, row = dst_row, col = dst_col, nrows = SOME rows, ncols = SOME columns}
        val saved = tabulate RowMajor (rows, columns, fn (i, j) => sub (base, row + i, col + j))
    in modifyi RowMajor (fn (i, j, _) => sub (saved, i - dst_row, j - dst_col)) target end
end
