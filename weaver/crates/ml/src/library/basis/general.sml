structure General = struct
  type unit = unit
  type exn = exn
  datatype order = datatype order

  exception Bind = Bind and Match = Match and Chr = Chr and Div = Div and Domain = Domain
  exception Fail = Fail and Overflow = Overflow and Size = Size and Span = Span
  exception Subscript = Subscript

  val exnName = exnName and exnMessage = exnMessage and ignore = ignore
  val ! = ! and op := = op := and op o = op o and op before = op before
end
