(* The Basis's, less what belongs to the layer of streams. *)
signature TEXT_IO = sig
  type instream and outstream
  type vector = string and elem = char

  val stdIn : instream and stdOut : outstream and stdErr : outstream
  val openIn : string -> instream and openString : string -> instream
  val openOut : string -> outstream and openAppend : string -> outstream
  val closeIn : instream -> unit and closeOut : outstream -> unit
  val input : instream -> string and inputAll : instream -> string
  val inputN : instream * int -> string and inputLine : instream -> string option
  val input1 : instream -> char option and lookahead : instream -> char option
  val canInput : instream * int -> int option and endOfStream : instream -> bool
  val scanStream :
    ((char, int) StringCvt.reader -> ('a, int) StringCvt.reader) -> instream -> 'a option
  val output : outstream * string -> unit and output1 : outstream * char -> unit
  val outputSubstr : outstream * substring -> unit
  val flushOut : outstream -> unit and print : string -> unit
end
