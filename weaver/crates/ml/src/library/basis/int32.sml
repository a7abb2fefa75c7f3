structure Int32 = Integer' (
  type int = int32'
  val precision = SOME 32
  val minInt : int option = SOME ~2147483648
  val maxInt : int option = SOME 2147483647)
