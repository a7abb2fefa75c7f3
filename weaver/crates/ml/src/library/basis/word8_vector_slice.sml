structure Word8VectorSlice : MONO_VECTOR_SLICE = struct
  open VectorSlice

  type elem = word8'
  type vector = elem vector
  type slice = elem slice
end
