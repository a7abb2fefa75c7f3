val made = let datatype t = A in A end
fun compare outer = let datatype u = B in outer = B end
