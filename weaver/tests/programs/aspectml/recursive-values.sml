val rec triangle as again = fn 0 => 0 | n => n + again (n - 1)
val rec _ = fn n => n + 1 and _ = fn () => "unused" and same = fn n => n
val rec count : 'a list -> int as measure as third = fn [] => 0 | _ :: rest => 1 + count rest
val show = print o (fn n => Int.toString n ^ "\n")
val _ = app show [same (triangle 4), again 5, count ["a"], measure [(), ()], third [1, 2, 3]]
