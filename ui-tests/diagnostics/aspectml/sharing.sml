signature DEFINED = sig type t = int type u sharing type t = u end
signature ARITY = sig type 'a t type u sharing type t = u end
signature PAIR = sig type t type u sharing type t = u end
structure Unlike :> PAIR = struct type t = int type u = bool end
