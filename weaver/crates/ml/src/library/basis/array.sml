structure Array = struct
  type 'a array = 'a array
  type 'a vector = 'a vector

  local
    structure Common' = Traversals' (
      type 'a sequence = 'a array
      type 'a element = 'a
      val length = Cells'.length and at = Cells'.at)
  in open Common' end

  val maxLen = Cells'.maxLen and array = Cells'.array
  val fromList = Cells'.fromList and tabulate = Cells'.tabulate

  fun update (a, i, x) =
    if i < 0 orelse i >= length a then raise Subscript else Cells'.set (a, i, x)

  fun vector a = Cells'.freeze (gathered' [a])
  fun copy {src, dst, di} = copyInto' (src, dst, di, false)
  fun copyVec {src, dst, di} = Vector.copyInto' (src, dst, di, false)

  fun modifyi f a =
    let fun from i =
          if i < length a then (Cells'.set (a, i, f (i, Cells'.at (a, i))); from (i + 1)) else ()
    in from 0 end

  fun modify f a =
    let fun from i =
          if i < length a then (Cells'.set (a, i, f (Cells'.at (a, i))); from (i + 1)) else ()
    in from 0 end
end
