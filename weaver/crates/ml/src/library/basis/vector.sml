structure Vector = struct
  type 'a vector = 'a vector

  val at' : 'a vector * int -> 'a = Primitive.Sub
  val length : 'a vector -> int = Primitive.Size

  local
    structure Common' = Traversals' (
      type 'a sequence = 'a vector
      type 'a element = 'a
      val length = length and at = at')
  in open Common' end

  val maxLen = Cells'.maxLen

  fun fromList list = Cells'.freeze (Cells'.fromList list)
  fun tabulate (n, f) = Cells'.freeze (Cells'.tabulate (n, f))
  fun update (v, i, x) = Cells'.freeze (updated' (v, i, x))
  fun concat vectors = Cells'.freeze (gathered' vectors)
  fun mapi f v = Cells'.freeze (mappedi' f v)
  fun map f v = Cells'.freeze (mapped' f v)
end

val vector = Vector.fromList
