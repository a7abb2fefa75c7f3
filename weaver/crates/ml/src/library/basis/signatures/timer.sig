signature TIMER = sig
  type cpu_timer and real_timer

  val startCPUTimer : unit -> cpu_timer and totalCPUTimer : unit -> cpu_timer
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time}
  val checkCPUTimes : cpu_timer ->
    {nongc : {usr : Time.time, sys : Time.time}, gc : {usr : Time.time, sys : Time.time}}
  val checkGCTime : cpu_timer -> Time.time
  val startRealTimer : unit -> real_timer and totalRealTimer : unit -> real_timer
  val checkRealTimer : real_timer -> Time.time
end
