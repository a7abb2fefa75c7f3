structure CharVectorSlice = struct
  type elem = char
  type vector = string
  type slice = substring

  local
    structure Common' = Slices' (
      type 'a whole = string
      type 'a element = char
      val length = size and at = Characters'.at)
  in open Common' end

  fun vector (Slice' (s, start, count)) = Characters'.cut (s, start, count)
  fun concat slices = String.concat (List.map vector slices)
  fun mapi f slice = Cells'.text (mappedi' f slice)
  fun map f slice = Cells'.text (mapped' f slice)
end
