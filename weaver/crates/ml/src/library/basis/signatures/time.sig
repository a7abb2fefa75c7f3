signature TIME = sig
  eqtype time
  exception Time

  val zeroTime : time and now : unit -> time
  val toReal : time -> real and fromReal : real -> time
  val toSeconds : time -> intInf' and fromSeconds : intInf' -> time
  val toMilliseconds : time -> intInf' and fromMilliseconds : intInf' -> time
  val toMicroseconds : time -> intInf' and fromMicroseconds : intInf' -> time
  val toNanoseconds : time -> intInf' and fromNanoseconds : intInf' -> time
  val + : time * time -> time and - : time * time -> time
  val compare : time * time -> order
  val < : time * time -> bool and <= : time * time -> bool
  val > : time * time -> bool and >= : time * time -> bool
  val fmt : int -> time -> string
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader
  val toString : time -> string and fromString : string -> time option
end
