signature S = sig
  type 'a t
  eqtype key
  datatype colour = Red | Green
  exception Gone of int
  val same : 'a -> 'a
  val absent : int
end
structure A : S = struct
  type t = int
  type key = unit -> unit
  datatype colour = Red | Blue
  exception Gone of string
  fun same x = x + 0
end
signature T = S where type nothing = int
