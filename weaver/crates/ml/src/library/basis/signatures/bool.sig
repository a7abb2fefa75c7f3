signature BOOL = sig
  datatype bool = datatype bool

  val not : bool -> bool
  val toString : bool -> string and fromString : string -> bool option
  val scan : (char, 'a) StringCvt.reader -> (bool, 'a) StringCvt.reader
end
