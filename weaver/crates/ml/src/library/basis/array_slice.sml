structure ArraySlice = struct
  type 'a slice = 'a array slice'

  local
    structure Common' = Slices' (
      type 'a whole = 'a array
      type 'a element = 'a
      val length = Cells'.length and at = Cells'.at)
  in open Common' end

  fun update (Slice' (a, start, count), i, x) =
    if i < 0 orelse i >= count then raise Subscript else Cells'.set (a, start + i, x)

  fun vector slice = Cells'.freeze (gathered' [slice])
  fun copy {src as Slice' (_, start, _), dst, di} = copyInto' (src, dst, di, di > start)
  fun copyVec {src, dst, di} = VectorSlice.copyInto' (src, dst, di, false)
  fun modifyi f slice = appi (fn (i, x) => update (slice, i, f (i, x))) slice
  fun modify f slice = appi (fn (i, x) => update (slice, i, f x)) slice
end
