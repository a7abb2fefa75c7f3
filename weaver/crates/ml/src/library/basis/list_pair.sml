structure ListPair = struct
  exception UnequalLengths

  fun foldl f total (x :: xs, y :: ys) = foldl f (f (x, y, total)) (xs, ys)
    | foldl _ total _ = total

  fun map f (xs, ys) =
    let fun gather (x :: xs, y :: ys, done) = gather (xs, ys, f (x, y) :: done)
          | gather (_, _, done) = rev done
    in gather (xs, ys, []) end

  fun zip lists = map (fn pair => pair) lists
  fun unzip pairs = List.foldr (fn ((x, y), (xs, ys)) => (x :: xs, y :: ys)) ([], []) pairs
  fun foldr f total lists = List.foldr (fn ((x, y), total) => f (x, y, total)) total (zip lists)

  fun app f (x :: xs, y :: ys) = (f (x, y) : unit; app f (xs, ys))
    | app _ _ = ()

  fun exists fits (x :: xs, y :: ys) = fits (x, y) orelse exists fits (xs, ys)
    | exists _ _ = false

  fun all fits (x :: xs, y :: ys) = fits (x, y) andalso all fits (xs, ys)
    | all _ _ = true

  fun foldlEq f total (x :: xs, y :: ys) = foldlEq f (f (x, y, total)) (xs, ys)
    | foldlEq _ total ([], []) = total
    | foldlEq _ _ _ = raise UnequalLengths

  fun mapEq f lists = rev (foldlEq (fn (x, y, done) => f (x, y) :: done) [] lists)
  fun zipEq lists = mapEq (fn pair => pair) lists
  fun appEq f lists = foldlEq (fn (x, y, ()) => f (x, y)) () lists

  fun foldrEq f total lists =
    List.foldr (fn ((x, y), total) => f (x, y, total)) total (zipEq lists)

  fun allEq fits (x :: xs, y :: ys) = fits (x, y) andalso allEq fits (xs, ys)
    | allEq _ ([], []) = true
    | allEq _ _ = false
end
