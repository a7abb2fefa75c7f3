structure CommandLine = struct
  local val all : unit -> string list = Primitive.arguments in
    fun name () = case all () of [] => "" | first :: _ => first
    fun arguments () = case all () of [] => [] | _ :: rest => rest
  end
end
