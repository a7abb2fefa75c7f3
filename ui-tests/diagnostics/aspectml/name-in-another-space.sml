fun depth tree = (tree : tree)
structure S : sig val t : int end = struct val t = 1 end
val x : S.t = 1
