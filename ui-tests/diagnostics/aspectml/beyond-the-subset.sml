val third = 0.33
val mask = 0wxFF
abstype t = T with end
datatype u = U of v withtype v = int
signature S = sig type a type b sharing type a = b end
