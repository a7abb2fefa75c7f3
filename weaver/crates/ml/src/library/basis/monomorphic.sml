(* The sequences of one type of element are the polymorphic ones, at that type. *)

functor MonoVector' (type elem) : MONO_VECTOR = struct
  open Vector

  type elem = elem
  type vector = elem vector
end

functor MonoArray' (type elem) : MONO_ARRAY = struct
  open Array

  type elem = elem
  type array = elem array
  type vector = elem vector
end
