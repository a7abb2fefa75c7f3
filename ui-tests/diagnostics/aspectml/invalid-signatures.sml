signature A = sig eqtype t end where type t = int -> int
signature B = sig val x : int include sig val x : bool end end
signature C = sig val Red : int datatype t = Red end
signature D = sig end and D = sig end
functor F () = struct end and F () = struct end
structure S : sig datatype t = datatype bool end = struct type t = bool end
