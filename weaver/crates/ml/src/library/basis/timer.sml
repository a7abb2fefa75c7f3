structure Timer :> TIMER = struct
  (* Nanoseconds of the processor, in the program and in the system. *)
  val processor : unit -> int * int = Primitive.processor_time

  (* Nanoseconds since the program began. *)
  val elapsed : unit -> int = Primitive.elapsed

  type cpu_timer = int * int
  type real_timer = int

  fun startCPUTimer () = processor ()
  fun totalCPUTimer () = (0, 0)

  fun checkCPUTimer (user, system) =
    let val (userNow, systemNow) = processor ()
    in {usr = Time.ofNanoseconds' (userNow - user),
        sys = Time.ofNanoseconds' (systemNow - system)}
    end

  (* There is no collector. *)
  fun checkGCTime (_ : cpu_timer) = Time.zeroTime

  fun checkCPUTimes timer =
    {nongc = checkCPUTimer timer, gc = {usr = Time.zeroTime, sys = Time.zeroTime}}

  fun startRealTimer () = elapsed ()
  fun totalRealTimer () = 0
  fun checkRealTimer start = Time.ofNanoseconds' (elapsed () - start)
end
