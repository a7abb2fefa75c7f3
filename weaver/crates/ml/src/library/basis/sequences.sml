(* What strings, vectors, arrays and their slices have in common. None of the primitives checks an
   index or a length. *)

structure Cells' = struct
  val at : 'a array * int -> 'a = Primitive.Sub
  val length : 'a array -> int = Primitive.Size
  val set : 'a array * int * 'a -> unit = Primitive.Update
  val filled : int * 'a -> 'a array = Primitive.NewArray
  val none : unit -> 'a array = Primitive.EmptyArray
  val text : char array -> string = Primitive.Pack

  (* It leaves the array empty. *)
  val freeze : 'a array -> 'a vector = Primitive.Freeze

  val maxLen = Characters'.maxSize

  fun array (n, x) = if n < 0 orelse n > maxLen then raise Size else filled (n, x)

  fun tabulate (n, f) =
    if n < 0 orelse n > maxLen then raise Size
    else if n = 0 then none ()
    else
      let val cells = filled (n, f 0)
          fun fill i = if i < n then (set (cells, i, f i); fill (i + 1)) else cells
      in fill 1 end

  fun fromList [] = none ()
    | fromList (list as first :: _) =
        let val cells = array (List.length list, first)
            fun fill (_, []) = cells
              | fill (i, x :: rest) = (set (cells, i, x); fill (i + 1, rest))
        in fill (0, list) end
end

functor Traversals' (
  type 'a sequence
  type 'a element
  val length : 'a sequence -> int
  val at : 'a sequence * int -> 'a element) =
struct
  val length = length

  fun sub (s, i) = if i < 0 orelse i >= length s then raise Subscript else at (s, i)

  fun appi f s =
    let fun from i = if i < length s then (f (i, at (s, i)) : unit; from (i + 1)) else ()
    in from 0 end

  fun app f s =
    let fun from i = if i < length s then (f (at (s, i)) : unit; from (i + 1)) else ()
    in from 0 end

  fun foldli f total s =
    let fun from (i, total) = if i < length s then from (i + 1, f (i, at (s, i), total)) else total
    in from (0, total) end

  fun foldl f total s =
    let fun from (i, total) = if i < length s then from (i + 1, f (at (s, i), total)) else total
    in from (0, total) end

  fun foldri f total s =
    let fun from (i, total) = if i >= 0 then from (i - 1, f (i, at (s, i), total)) else total
    in from (length s - 1, total) end

  fun foldr f total s =
    let fun from (i, total) = if i >= 0 then from (i - 1, f (at (s, i), total)) else total
    in from (length s - 1, total) end

  fun findi fits s =
    let fun from i =
          if i = length s then NONE
          else let val found = (i, at (s, i)) in if fits found then SOME found else from (i + 1) end
    in from 0 end

  fun find fits s =
    let fun from i =
          if i = length s then NONE
          else let val x = at (s, i) in if fits x then SOME x else from (i + 1) end
    in from 0 end

  fun exists fits s =
    let fun from i = i < length s andalso (fits (at (s, i)) orelse from (i + 1)) in from 0 end

  fun all fits s =
    let fun from i = i = length s orelse fits (at (s, i)) andalso from (i + 1) in from 0 end

  fun collate compare (a, b) =
    let fun from i =
          if i = length a then (if i = length b then EQUAL else LESS)
          else if i = length b then GREATER
          else case compare (at (a, i), at (b, i)) of EQUAL => from (i + 1) | unequal => unequal
    in from 0 end

  (* Where the two overlap, `isUpward` must say whether the elements move to higher indices. *)
  fun copyInto' (s, cells, start, isUpward) =
    let fun move i = Cells'.set (cells, start + i, at (s, i))
        fun up i = if i < length s then (move i; up (i + 1)) else ()
        fun down i = if i >= 0 then (move i; down (i - 1)) else ()
    in
      if start < 0 orelse start > Cells'.length cells - length s then raise Subscript
      else if isUpward then down (length s - 1)
      else up 0
    end

  (* A new array of the elements of them all. *)
  fun gathered' [] = Cells'.none ()
    | gathered' (all as first :: others) =
        if length first = 0 then gathered' others
        else
          let fun total (n, []) = n
                | total (n, s :: rest) = total (n + length s, rest)
              val cells = Cells'.array (total (0, all), at (first, 0))
              fun fill (_, []) = cells
                | fill (start, s :: rest) =
                    (copyInto' (s, cells, start, false); fill (start + length s, rest))
          in fill (0, all) end

  fun mappedi' f s = Cells'.tabulate (length s, fn i => f (i, at (s, i)))
  fun mapped' f s = Cells'.tabulate (length s, fn i => f (at (s, i)))

  fun updated' (s, i, x) =
    if i < 0 orelse i >= length s then raise Subscript
    else let val cells = gathered' [s] in Cells'.set (cells, i, x); cells end
end

functor Slices' (
  type 'a whole
  type 'a element
  val length : 'a whole -> int
  val at : 'a whole * int -> 'a element) =
struct
  fun base (Slice' (whole, start, count)) = (whole : 'a whole, start, count)
  fun full whole = Slice' (whole, 0, length whole)
  fun isEmpty (Slice' (_ : 'a whole, _, count)) = count = 0

  fun subslice (Slice' (whole : 'a whole, start, count), i, wanted) =
    if i < 0 orelse i > count then raise Subscript
    else case wanted of
      NONE => Slice' (whole, start + i, count - i)
    | SOME n => if n < 0 orelse n > count - i then raise Subscript else Slice' (whole, start + i, n)

  fun slice (whole, i, wanted) = subslice (full whole, i, wanted)

  fun getItem (Slice' (_, _, 0)) = NONE
    | getItem (Slice' (whole, start, count)) =
        SOME (at (whole, start), Slice' (whole, start + 1, count - 1))

  local
    structure Common' = Traversals' (
      type 'a sequence = 'a whole slice'
      type 'a element = 'a element
      val at = fn (Slice' (whole, start, _), i) => at (whole, start + i)
      fun length (Slice' (_, _, count)) = count)
  in open Common' end
end
