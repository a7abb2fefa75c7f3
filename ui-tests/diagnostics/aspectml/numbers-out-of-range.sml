val byte : Word8.word = 0w256
val narrow : Int32.int = 2147483648
val wide = 9223372036854775808
