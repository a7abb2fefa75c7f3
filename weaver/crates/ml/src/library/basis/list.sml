(* No function here takes stack for the length of its list. *)

structure List = struct
  datatype list = datatype list
  exception Empty = Empty

  val hd = hd and tl = tl and null = null and length = length and rev = rev
  val revAppend = revAppend' and op @ = op @

  fun getItem [] = NONE
    | getItem (x :: rest) = SOME (x, rest)

  fun foldl _ total [] = total
    | foldl f total (x :: rest) = foldl f (f (x, total)) rest

  fun foldr f total list = foldl f total (rev list)

  fun app _ [] = ()
    | app f (x :: rest) = (f x : unit; app f rest)

  fun map f list =
    let fun map ([], done) = rev done
          | map (x :: rest, done) = map (rest, f x :: done)
    in map (list, []) end

  fun mapPartial f list =
    let fun gather ([], done) = rev done
          | gather (x :: rest, done) = gather (rest, case f x of SOME y => y :: done | NONE => done)
    in gather (list, []) end

  fun filter keeps list =
    let fun gather ([], kept) = rev kept
          | gather (x :: rest, kept) = gather (rest, if keeps x then x :: kept else kept)
    in gather (list, []) end

  fun partition keeps list =
    let fun sort ([], yes, no) = (rev yes, rev no)
          | sort (x :: rest, yes, no) =
              if keeps x then sort (rest, x :: yes, no) else sort (rest, yes, x :: no)
    in sort (list, [], []) end

  fun find _ [] = NONE
    | find fits (x :: rest) = if fits x then SOME x else find fits rest

  fun exists _ [] = false
    | exists fits (x :: rest) = fits x orelse exists fits rest

  fun all _ [] = true
    | all fits (x :: rest) = fits x andalso all fits rest

  fun concat lists =
    let fun gather ([], done) = rev done
          | gather (list :: rest, done) = gather (rest, revAppend (list, done))
    in gather (lists, []) end

  fun last [] = raise Empty
    | last [x] = x
    | last (_ :: rest) = last rest

  fun drop (list, 0) = list
    | drop (_ :: rest, n) = if n < 0 then raise Subscript else drop (rest, n - 1)
    | drop ([], _) = raise Subscript

  fun nth (list, n) = case drop (list, n) of x :: _ => x | [] => raise Subscript

  fun take (list, n) =
    let fun gather (_, 0, done) = rev done
          | gather (x :: rest, n, done) = gather (rest, n - 1, x :: done)
          | gather ([], _, _) = raise Subscript
    in if n < 0 then raise Subscript else gather (list, n, []) end

  fun tabulate (n, f) =
    let fun gather (i, done) = if i = n then rev done else gather (i + 1, f i :: done)
    in if n < 0 then raise Size else gather (0, []) end

  fun collate _ ([], []) = EQUAL
    | collate _ ([], _) = LESS
    | collate _ (_, []) = GREATER
    | collate compare (x :: xs, y :: ys) =
        case compare (x, y) of EQUAL => collate compare (xs, ys) | unequal => unequal
end

val app = List.app and map = List.map and foldl = List.foldl and foldr = List.foldr
