signature CHAR = sig
  eqtype char and string

  val minChar : char and maxChar : char and maxOrd : int
  val ord : char -> int and chr : int -> char
  val succ : char -> char and pred : char -> char
  val toLower : char -> char and toUpper : char -> char
  val compare : char * char -> order
  val < : char * char -> bool and <= : char * char -> bool
  val > : char * char -> bool and >= : char * char -> bool
  val contains : string -> char -> bool and notContains : string -> char -> bool
  val isAscii : char -> bool and isAlpha : char -> bool and isAlphaNum : char -> bool
  val isCntrl : char -> bool and isDigit : char -> bool and isGraph : char -> bool
  val isHexDigit : char -> bool and isLower : char -> bool and isPrint : char -> bool
  val isPunct : char -> bool and isSpace : char -> bool and isUpper : char -> bool
  val toString : char -> String.string and fromString : String.string -> char option
  val toCString : char -> String.string and fromCString : String.string -> char option
  val scan : (Char.char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
end
