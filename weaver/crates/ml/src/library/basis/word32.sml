structure Word32 = Words' (type word = word32' val wordSize = 32)
