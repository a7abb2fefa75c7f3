(* Data of any shape is built, compared and freed, however deep it is. *)
datatype left = Start | Step of left * int
datatype rose = Rose of {children : rose list}
datatype chain = Link of chain option ref
datatype stream = Later of unit -> stream
exception Wrapped of exn
fun nest (0, _, value) = value | nest (n, wrap, value) = nest (n - 1, wrap, wrap value)
fun churn (wrap, seed) = (ignore (nest (200000, wrap, seed)); print "freed\n")
fun forever () = Later forever;
churn (fn l => Step (l, 0), Start);
churn (fn r => Rose {children = [r]}, Rose {children = []});
churn (Link o ref o SOME, Link (ref NONE));
churn (fn s => Later (fn () => s), forever ());
churn (Wrapped, Div);
datatype right = Stop | Go of int * right
fun long () = nest (200000, fn r => Go (1, r), Stop);
print (Bool.toString (long () = long () andalso [long ()] <> [Stop]) ^ "\n");

(* `=` loops on the rest of a list, wherever in its cell that stands. *)
datatype chain = Start | Link of {earlier: chain, weight: int}
fun chain (0, links) = links
  | chain (n, links) = chain (n - 1, Link {earlier = links, weight = n})
val _ = print (Bool.toString (chain (2000000, Start) = chain (2000000, Start)) ^ "\n")
