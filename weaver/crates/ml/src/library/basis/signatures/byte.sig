signature BYTE = sig
  val byteToChar : word8' -> char and charToByte : char -> word8'
  val bytesToString : word8' vector -> string and stringToBytes : string -> word8' vector
  val unpackStringVec : word8' vector slice' -> string
  val unpackString : word8' array slice' -> string
  val packString : word8' array * int * substring -> unit
end
