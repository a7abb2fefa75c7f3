structure IO = struct
  exception Io of {name : string, function : string, cause : exn}
  exception BlockingNotSupported and NonblockingNotSupported and RandomAccessNotSupported
  exception ClosedStream

  datatype buffer_mode = NO_BUF | LINE_BUF | BLOCK_BUF
end
