structure Word8Vector = MonoVector' (type elem = word8')
