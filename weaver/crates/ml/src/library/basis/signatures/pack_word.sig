signature PACK_WORD = sig
  val bytesPerElem : int and isBigEndian : bool
  val subVec : word8' vector * int -> word and subVecX : word8' vector * int -> word
  val subArr : word8' array * int -> word and subArrX : word8' array * int -> word
  val update : word8' array * int * word -> unit
end
