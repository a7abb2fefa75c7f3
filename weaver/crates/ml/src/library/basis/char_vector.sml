structure CharVector : MONO_VECTOR = struct
  type vector = string
  type elem = char

  local
    structure Common' = Traversals' (
      type 'a sequence = string
      type 'a element = char
      val length = size and at = Characters'.at)
  in open Common' end

  val maxLen = Cells'.maxLen and fromList = implode and concat = concat

  fun tabulate (n, f) = Cells'.text (Cells'.tabulate (n, f))
  fun update (s, i, c) = Cells'.text (updated' (s, i, c))
  fun mapi f s = Cells'.text (mappedi' f s)
  fun map f s = Cells'.text (mapped' f s)
end
