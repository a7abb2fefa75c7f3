mod sealed {
    weave_macros::tinyaspect! {
        structure M :> sig f : int -> int end = struct
            fun hidden (n : int) = n
            fun f (n : int) = hidden n
        end
        around call(M.hidden) n = proceed n
    }
}

use sealed::run;

fn main() {
    run(std::io::empty(), std::io::sink()).unwrap();
}
