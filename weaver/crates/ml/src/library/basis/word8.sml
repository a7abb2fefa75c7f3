structure Word8 = Words' (type word = word8' val wordSize = 8)
