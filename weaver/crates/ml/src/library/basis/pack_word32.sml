functor PackWord32' (val isBigEndian : bool) : PACK_WORD = struct
  val bytesPerElem = 4 and isBigEndian = isBigEndian

  fun start (i, length) = if i < 0 orelse i >= length div 4 then raise Subscript else 4 * i

  (* How far the byte at this offset is shifted. *)
  fun shift offset = Word.fromInt (8 * (if isBigEndian then 3 - offset else offset))

  fun joined (a, b, c, d) =
    let fun placed (byte, offset) = Word.<< (Word8.toLarge byte, shift offset)
    in placed (a, 0) + placed (b, 1) + placed (c, 2) + placed (d, 3) end

  fun subVec (bytes, i) =
    let val first = start (i, Vector.length bytes)
        fun byte offset = Vector.at' (bytes, first + offset)
    in joined (byte 0, byte 1, byte 2, byte 3) end

  fun subArr (bytes, i) =
    let val first = start (i, Cells'.length bytes)
        fun byte offset = Cells'.at (bytes, first + offset)
    in joined (byte 0, byte 1, byte 2, byte 3) end

  fun subVecX place = Word32.toLargeX (Word32.fromLarge (subVec place))
  fun subArrX place = Word32.toLargeX (Word32.fromLarge (subArr place))

  fun update (bytes, i, w) =
    let val first = start (i, Cells'.length bytes)
        fun put offset =
          Cells'.set (bytes, first + offset, Word8.fromLarge (Word.>> (w, shift offset)))
    in put 0; put 1; put 2; put 3 end
end

structure PackWord32Big = PackWord32' (val isBigEndian = true)
structure PackWord32Little = PackWord32' (val isBigEndian = false)
