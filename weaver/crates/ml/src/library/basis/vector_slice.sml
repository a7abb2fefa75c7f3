structure VectorSlice = struct
  type 'a slice = 'a vector slice'

  local
    structure Common' = Slices' (
      type 'a whole = 'a vector
      type 'a element = 'a
      val length = Vector.length and at = Vector.at')
  in open Common' end

  fun concat slices = Cells'.freeze (gathered' slices)
  fun vector slice = concat [slice]
  fun mapi f slice = Cells'.freeze (mappedi' f slice)
  fun map f slice = Cells'.freeze (mapped' f slice)
end
