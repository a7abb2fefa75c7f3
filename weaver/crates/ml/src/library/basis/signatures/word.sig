signature WORD = sig
  eqtype word

  val wordSize : int
  val toInt : word -> int and toIntX : word -> int and fromInt : int -> word
  val toLarge : word -> word' and toLargeX : word -> word' and fromLarge : word' -> word
  val toLargeWord : word -> word' and toLargeWordX : word -> word' and fromLargeWord : word' -> word
  val toLargeInt : word -> intInf' and toLargeIntX : word -> intInf'
  val fromLargeInt : intInf' -> word
  val andb : word * word -> word and orb : word * word -> word and xorb : word * word -> word
  val << : word * word' -> word and >> : word * word' -> word and ~>> : word * word' -> word
  val + : word * word -> word and - : word * word -> word and * : word * word -> word
  val div : word * word -> word and mod : word * word -> word
  val min : word * word -> word and max : word * word -> word
  val ~ : word -> word and notb : word -> word
  val compare : word * word -> order
  val < : word * word -> bool and <= : word * word -> bool
  val > : word * word -> bool and >= : word * word -> bool
  val fmt : StringCvt.radix -> word -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (word, 'a) StringCvt.reader
  val toString : word -> string and fromString : string -> word option
end
