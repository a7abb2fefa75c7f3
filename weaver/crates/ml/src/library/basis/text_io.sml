structure TextIO = struct
  type vector = string
  type elem = char

  local
    (* The runtime's number for a stream. *)
    datatype instream = Input of int
    datatype outstream = Output of int

    (* A primitive that fails gives `false` or a negative number. *)
    val openFile : string * int -> int = Primitive.open_file
    val openText : string -> int = Primitive.open_text
    val nameOf : int -> string = Primitive.name_of
    val isOpen : int -> bool = Primitive.is_open
    val put : int * string -> bool = Primitive.write
    val putOne : int * char -> bool = Primitive.write_byte
    val flush : int -> bool = Primitive.flush
    val close : int -> bool = Primitive.close
    val skip : int * int -> unit = Primitive.skip

    (* The code of the character so many ahead, or ~1 at the end. *)
    val peek : int * int -> int = Primitive.peek

    (* How many characters have been read ahead. *)
    val ready : int -> int = Primitive.ready

    (* At most so many of those, and if it is asked to, no more than end a line. *)
    val take : int * int * bool -> string = Primitive.take

    fun failure (function, name) = IO.Io {name = name, function = function, cause = OS.failure' ()}

    fun opened (function, name, mode) =
      case openFile (name, mode) of ~1 => raise failure (function, name) | stream => stream

    fun require (_, _, true) = ()
      | require (function, stream, false) =
          if isOpen stream then raise failure (function, nameOf stream)
          else raise IO.Io {name = nameOf stream, function = function, cause = IO.ClosedStream}

    fun ahead (function, stream, offset) =
      case peek (stream, offset) of
        ~1 => NONE
      | ~2 => raise failure (function, nameOf stream)
      | code => SOME (Characters'.character code)

    fun gather (function, stream, most, isLine) =
      let fun more (left, pieces) =
            if left = 0 orelse not (isSome (ahead (function, stream, 0))) then pieces
            else
              let val piece = take (stream, left, isLine) in
                if isLine andalso String.isSuffix "\n" piece then piece :: pieces
                else more (left - size piece, piece :: pieces)
              end
      in case more (most, []) of [only] => only | pieces => concat (rev pieces) end
  in
    type instream = instream
    type outstream = outstream

    val stdIn = Input 0 and stdOut = Output 1 and stdErr = Output 2
    val print = print

    fun openIn name = Input (opened ("TextIO.openIn", name, 0))
    fun openOut name = Output (opened ("TextIO.openOut", name, 1))
    fun openAppend name = Output (opened ("TextIO.openAppend", name, 2))
    fun openString text = Input (openText text)
    fun closeIn (Input stream) = ignore (close stream)

    fun closeOut (Output stream) =
      if close stream then () else raise failure ("closeOut", nameOf stream)

    fun output (Output stream, text) = require ("output", stream, put (stream, text))
    fun output1 (Output stream, c) = require ("output1", stream, putOne (stream, c))
    fun outputSubstr (out, Slice' part) = output (out, substring part)
    fun flushOut (Output stream) = require ("flushOut", stream, flush stream)

    fun lookahead (Input stream) = ahead ("lookahead", stream, 0)
    fun endOfStream (Input stream) = not (isSome (ahead ("endOfStream", stream, 0)))

    fun input1 (Input stream) =
      case ahead ("input1", stream, 0) of NONE => NONE | found => (skip (stream, 1); found)

    fun input (Input stream) =
      case ahead ("input", stream, 0) of NONE => "" | SOME _ => take (stream, String.maxSize, false)

    fun inputN (Input stream, n) =
      if n < 0 orelse n > String.maxSize then raise Size else gather ("inputN", stream, n, false)

    fun inputAll (Input stream) = gather ("inputAll", stream, String.maxSize, false)

    fun inputLine (Input stream) =
      case gather ("inputLine", stream, String.maxSize, true) of
        "" => NONE
      | line => SOME (if String.isSuffix "\n" line then line else line ^ "\n")

    (* Only the standard input can keep a reader waiting. *)
    fun canInput (Input stream, n) =
      if n < 0 then raise Size
      else if stream = 0 andalso ready stream = 0 andalso isOpen stream then NONE
      else (ahead ("canInput", stream, 0); SOME (if ready stream < n then ready stream else n))

    fun scanStream scan (Input stream) =
      let fun getc offset =
            Option.map (fn c => (c, offset + 1)) (ahead ("scanStream", stream, offset))
      in Option.map (fn (x, offset) => (skip (stream, offset); x)) (scan getc 0) end
  end
end
