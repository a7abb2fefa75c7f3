val a = Posix.ProcEnv.getpid ()
val b = Int16.fromInt 1
val c = String.concatwith
val d = TextIO.getInstream
val e = OS.Path.file "a/b"
val f = Vectr.fromList []
val () = use "other.sml"
