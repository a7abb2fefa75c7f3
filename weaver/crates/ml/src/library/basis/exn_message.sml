local
  fun quoted text = "\"" ^ String.toString text ^ "\""
in
  fun exnMessage (Fail message) = "Fail " ^ quoted message
    | exnMessage (OS.SysErr (message, _)) = "SysErr " ^ quoted message
    | exnMessage (IO.Io {name, function, cause}) =
        concat ["Io {cause = ", exnMessage cause, ", function = ", quoted function,
                ", name = ", quoted name, "}"]
    | exnMessage other = exnName other
end
