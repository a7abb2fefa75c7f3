(* In Rust, each of these variables has the name of a variant of its own type. *)
structure Light = struct
  datatype state = on | off
  fun show on = "on" | show off = "off"
end
fun describe on = Light.show on
val _ = print (describe Light.off ^ " " ^ describe Light.on ^ "\n")

fun double n = 2 * n
fun square n = n * n
fun apply double = double 5
val _ = print (Int.toString (apply double) ^ " " ^ Int.toString (apply square) ^ "\n")
