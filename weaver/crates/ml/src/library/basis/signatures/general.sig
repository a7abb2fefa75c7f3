signature GENERAL = sig
  eqtype unit
  type exn
  datatype order = LESS | EQUAL | GREATER

  exception Bind and Chr and Div and Domain and Match and Overflow and Size and Span and Subscript
  exception Fail of string

  val exnName : exn -> string and exnMessage : exn -> string
  val ! : 'a ref -> 'a and := : 'a ref * 'a -> unit
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  val before : 'a * unit -> 'a and ignore : 'a -> unit
end
