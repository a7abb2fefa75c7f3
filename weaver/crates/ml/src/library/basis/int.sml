structure Int = struct
  local
    structure Common' = Integer' (
      type int = int
      val precision = SOME 64
      val minInt = SOME ~9223372036854775808
      val maxInt = SOME 9223372036854775807)
  in open Common' end

  val toString = intToString'
end

structure Int64 = Int
