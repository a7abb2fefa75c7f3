structure CharArraySlice : MONO_ARRAY_SLICE = struct
  open ArraySlice

  type elem = char
  type array = char array
  type slice = char slice
  type vector = string
  type vector_slice = CharVectorSlice.slice

  fun vector slice = Cells'.text (gathered' [slice])
  fun copyVec {src, dst, di} = CharVectorSlice.copyInto' (src, dst, di, false)
end
