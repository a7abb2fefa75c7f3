structure OS = struct
  local
    datatype syserror = Code of int
    datatype status = Status of int

    val lastFailure : unit -> string * int = Primitive.last_failure
    val stop : int -> unit = Primitive.exit
    val unlink : string -> bool = Primitive.remove_file
    val directory : unit -> string option = Primitive.current_directory
    val temporary : unit -> string option = Primitive.temporary_file
  in
    type syserror = syserror

    exception SysErr of string * syserror option

    (* Why the latest primitive failed. *)
    fun failure' () =
      case lastFailure () of
        (message, 0) => SysErr (message, NONE)
      | (message, code) => SysErr (message, SOME (Code code))

    structure Process = struct
      type status = status

      val success = Status 0 and failure = Status 1
      val getEnv : string -> string option = Primitive.environment

      fun isSuccess (Status code) = code = 0

      (* `stop` does not come back. *)
      fun exit (Status code) = (stop code; exit (Status code))
    end

    structure FileSys = struct
      fun getDir () = case directory () of SOME name => name | NONE => raise failure' ()
      fun tmpName () = case temporary () of SOME name => name | NONE => raise failure' ()
      fun remove name = if unlink name then () else raise failure' ()
    end
  end
end
