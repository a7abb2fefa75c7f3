structure Word8ArraySlice : MONO_ARRAY_SLICE = struct
  open ArraySlice

  type elem = word8'
  type array = elem array
  type slice = elem slice
  type vector = elem vector
  type vector_slice = elem VectorSlice.slice
end
