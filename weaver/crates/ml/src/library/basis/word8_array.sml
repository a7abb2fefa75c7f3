structure Word8Array = MonoArray' (type elem = word8')
