fun size [] = 0
  | sise (_ :: rest) = 1 + size rest
fun add 0 y = y
  | add x = x
val rec n = 1
fun[r,x] f n = n + 1
val a = advice before <| [] as p(x) |> = ()
val b = advice around <| [] as _ (x) |> @ _ = ()
fun[r] g n = n
fun[r,r] h n = n + 1
val both = $h::$h::nil
