structure CharArray : MONO_ARRAY = struct
  open Array

  type elem = char
  type array = char array
  type vector = string

  val vector = Cells'.text

  fun copyVec {src, dst, di} = CharVectorSlice.copyInto' (CharVectorSlice.full src, dst, di, false)
end
