(* The types, expressions, patterns and declarations of the subset. *)
fun line s = print (s ^ "\n")
val int = Int.toString

type 'a named = {name : string, value : 'a}
datatype shape = Dot | Box of {width : int, height : int} | Group of shape named list
fun area Dot = 0
  | area (Box {width, height = h}) = width * h
  | area (Group members) = foldl (fn ({value, ...} : shape named, sum) => sum + area value) 0 members
val picture = Group [{name = "a", value = Box {height = (print "h"; 2), width = (print "w"; 3)}}, {value = Dot, name = "b"}];
line (int (area picture) ^ Bool.toString (picture = picture andalso picture <> Group []));
line (#name {name = "label", 1 = ()} ^ int (#2 {2 = 5, 1 = 4}) ^ int (#1 {1 = 6}));

fun even 0 = true | even n = odd (n - 1)
and odd 0 = false | odd n = even (n - 1)
val rec sum : int list -> int = fn [] => 0 | n :: rest => n + sum rest
val x = 1 val x = 2 and y = x;
line (Bool.toString (even 1001) ^ int (sum [x, y]));

infixr 5 ++
infix 8 **
datatype 'a rope = Bit of 'a | op ++ of 'a rope * 'a rope
fun first (Bit a) = a | first (left ++ _) = first left
fun _ ** 0 = 1 | b ** e = b * b ** (e - 1)
infix 3 >-> fun (f >-> g) v = g (f v);
line (first (Bit "p" ++ Bit "q" ++ Bit "r") ^ int (2 * 3 ** 2) ^ (abs >-> int) ~4 ^ int (foldl op ** 2 [3]));
nonfix **;
line (int (let infix 1 - in 10 - 2 * 3 - 1 end + ** (2, 3)));

fun describe (all as (c as #"a") :: _) = str c ^ int (length all)
  | describe [_, #"\n"] = "pair"
  | describe _ = "other"
fun bump (cell as ref n) = cell := n + 1
fun member (_ : ''a, []) = false | member (a, b :: rest) = a = b orelse member (a, rest)
val counter = ref 0;
while !counter < 3 do bump counter;
line (concat (map (describe o explode) ["ab", "b\n", ""]) ^ int (!counter));
line (Bool.toString (member (counter, [ref 3, counter]) andalso member ((1, "a"), [(1, "a")]) andalso #"a" < #"b"));
line (case ("k", SOME [1, 2], ()) of ("j", _, ()) => "j" | (_, SOME [_], _) => "one" | ("k", SOME (_ :: n :: _), _) => int n | _ => "none");

local val secret = 7 fun twice f = f o f
in fun reveal () = twice (fn n => n * secret) 1 val loud = twice (fn s => s ^ "!") end
fun 'a pick (a : 'a) = let fun both (b : 'b) = (a, b) in (#1 (both 1), #2 (both "two")) end
val (identity, nothing) = (fn v => v, [])
val log = ref []
val _ = log := identity 1 :: nothing;
line (loud (int (reveal ())) ^ #2 (pick ()) ^ identity "s" ^ concat nothing ^ int (hd (!log)));
"it"; line it;

datatype 'a nest = End | More of 'a * ('a * 'a) nest;
line (case More (1, More ((2, 3), End)) of More (a, More ((b, c), _)) => int (a + b + c) | _ => "short");
val wide = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, "x");
line (Bool.toString (wide = wide andalso [wide] <> []));

datatype ('a, 'b) +++ = First of 'a | Second of 'b
val chosen : (int, string) +++ list = [Second "symbolic\n", First 1]
val _ = app (fn Second text => print text | First _ => ()) chosen
val _ = (raise Div) handle Span => print "span\n" | Div => print "div\n"
val _ = let datatype inner = Inner of int; fun out (Inner n) = n in print (Int.toString (out (Inner 3)) ^ "\n") end
