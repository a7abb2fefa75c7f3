structure Byte = struct
  fun byteToChar byte = Characters'.character (Word8.toInt byte)
  fun charToByte c = Word8.fromInt (ord c)

  fun unpackStringVec slice = Cells'.text (VectorSlice.mapped' byteToChar slice)
  fun unpackString slice = Cells'.text (ArraySlice.mapped' byteToChar slice)
  fun bytesToString bytes = Cells'.text (Vector.mapped' byteToChar bytes)
  fun stringToBytes s = Vector.tabulate (size s, fn i => charToByte (Characters'.at (s, i)))

  fun packString (bytes, i, text) =
    Array.copyVec {src = stringToBytes (Substring.string text), dst = bytes, di = i}
end
