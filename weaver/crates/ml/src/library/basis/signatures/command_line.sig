signature COMMAND_LINE = sig
  val name : unit -> string and arguments : unit -> string list
end
