val cell : 'a list ref = ref []
fun wrong (x : 'a) : int = x
fun equal (x : 'a) = x = x
val made = map (fn x => x)
val uses = (made [1], made ["one"])
datatype 'a box = Box of 'b
