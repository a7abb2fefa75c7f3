(* In Rust, the parameter of `describe` has the name of a variant of its own type. *)
structure Light = struct
  datatype state = on | off
  fun show on = "on" | show off = "off"
end
fun describe on = Light.show on
val _ = print (describe Light.off ^ " " ^ describe Light.on ^ "\n")
