//! Exports and externs in the two ML languages.

use std::io::{empty, sink};
use weave_runtime::{ErrorKind, Failure, IntInf};

mod values {
    weave_macros::aspectml! {
        structure Math = struct fun fact 0 = 1 | fact n = n * fact (n - 1) end
        val limits = (1, "one", [true])
        val count = ref 0
        fun next () = (count := !count + 1; !count)
        fun addBoth x y = x + y
        fun swap (n : int, text : string) = (text, n)
        fun words text = String.tokens Char.isSpace text
        fun initial text = if text = "" then NONE else SOME (String.sub (text, 0))
        fun lookUp (key : string) (table : (string * int list option) list) =
            Option.join (Option.map (fn (_, found) => found) (List.find (fn (k, _) => k = key) table))
        exception Negative
        fun check n = (if n < 0 then raise Negative else ignore (Math.fact n)) handle other => raise other;
        export Math.fact, limits, next, addBoth, swap, words, initial, lookUp, check
    }
}

#[test]
fn values_cross_as_their_rust_types() {
    let mut values = values::Program::new(empty(), sink()).unwrap();
    assert_eq!(values.math_fact(5).unwrap(), 120);
    assert_eq!(values.limits().unwrap(), (1, "one".to_owned(), vec![true]));
    assert_eq!(values.add_both(2, 3).unwrap(), 5);
    assert_eq!(values.swap(7, "søn").unwrap(), ("søn".to_owned(), 7));
    assert_eq!(values.words(" a  b ").unwrap(), ["a", "b"]);
    assert_eq!((values.initial("xy").unwrap(), values.initial("").unwrap()), (Some(b'x'), None));
    let table = [("a".to_owned(), None), ("b".to_owned(), Some(vec![1, 2]))];
    assert_eq!(values.look_up("b", &table).unwrap(), Some(vec![1, 2]));
    assert_eq!(values.look_up("a", &table).unwrap(), None);
}

#[test]
fn instances_share_nothing_and_outlive_their_errors() {
    let [mut one, mut other] = [(); 2].map(|()| values::Program::new(empty(), sink()).unwrap());
    assert_eq!(one.next().unwrap(), 1);
    assert_eq!(one.check(-1).unwrap_err().exception(), Some("Negative"));
    assert_eq!(one.math_fact(21).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(one.check(21).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!((one.next().unwrap(), other.next().unwrap()), (2, 1));
}

mod clocked {
    weave_macros::tinyaspect! {
        extern val now : unit -> int;
        extern val record : string * int list -> unit;
        structure Open = struct
            fun square (n : int) = n * n
            fun fourth (n : int) = square (square n)
        end
        structure Sealed :> sig fourth : int -> int end = struct
            fun fourth (n : int) = if n < 0 then fourth (~n) else n * n * n * n
        end
        around call(Open.square) n = (record ("square", [n, now ()]); proceed n)
        around call(Sealed.fourth) n = (record ("sealed", [n]); proceed n)
        val _ = print "ready\n";
        export Open.square, Open.fourth, Sealed.fourth
    }
}

#[derive(Default)]
struct Journal {
    ticks: i64,
    lines: Vec<String>,
    is_full: bool,
}

#[derive(Debug, PartialEq)]
struct Full;

impl clocked::Host for Journal {
    type Error = Full;

    fn now(&mut self) -> Result<i64, Full> {
        self.ticks += 1;
        Ok(self.ticks)
    }

    fn record(&mut self, name: &str, numbers: &[i64]) -> Result<(), Full> {
        if self.is_full {
            return Err(Full);
        }
        self.lines.push(format!("{name} {numbers:?}"));
        Ok(())
    }
}

#[test]
fn advice_meets_the_calls_of_the_host_and_calls_it_back() {
    let mut program = clocked::Program::new(Journal::default(), empty(), sink()).unwrap();
    assert_eq!(program.open_square(5).unwrap(), 25);
    assert_eq!(program.open_fourth(2).unwrap(), 16);
    assert_eq!(program.sealed_fourth(-3).unwrap(), 81);
    let expected = ["square [5, 1]", "square [2, 2]", "square [4, 3]", "sealed [-3]"];
    assert_eq!(program.host().lines, expected);
}

#[test]
fn the_host_gets_its_own_error_back() {
    let mut journal = Journal { is_full: true, ..Journal::default() };
    let mut program = clocked::Program::new(&mut journal, empty(), sink()).unwrap();
    assert!(matches!(program.open_square(1), Err(Failure::Host(Full))));
    program.host_mut().is_full = false;
    let failure = program.open_square(i64::MAX).unwrap_err();
    assert!(matches!(failure, Failure::Program(error) if error.kind() == ErrorKind::Overflow));
}

#[test]
fn a_whole_run_takes_a_host_too() {
    let mut output = Vec::new();
    clocked::run(Journal::default(), empty(), &mut output).unwrap();
    assert_eq!(output, b"ready\n");
}

mod guarded {
    weave_macros::aspectml! {
        extern val permit : int -> bool;
        fun[rw,rw] inner n = if permit n handle _ => false then 100 div n else 0
        fun[r,rw] outer n = inner n + 1
        fun depth stack = scase stack of NilStack => 0 | _ @ rest => 1 + depth rest
        val deepest = ref 0
        val _ = (advice before <| [$inner] as _ (_) |> @ stack = deepest := depth stack) >> ()
        fun depthSeen () = !deepest
        fun double () = (advice after volatile <| [$inner] as _ (n) |> @ _ = 2 * n) >> ()
        fun leave () : unit = return 0 to $outer;
        export inner, outer, depthSeen, double, leave
    }
}

struct UpTo(i64);

impl guarded::Host for UpTo {
    type Error = String;

    fn permit(&mut self, n: i64) -> Result<bool, String> {
        if n < 0 { Err(format!("{n} is negative")) } else { Ok(n <= self.0) }
    }
}

#[test]
fn no_frame_outlives_a_failed_call() {
    let mut program = guarded::Program::new(UpTo(10), empty(), sink()).unwrap();
    assert!(program.outer(0).unwrap_err().to_string().starts_with("Div at "));
    assert_eq!(program.depth_seen().unwrap(), 1);
    assert_eq!((program.inner(5).unwrap(), program.depth_seen().unwrap()), (20, 0));
    assert!(program.leave().unwrap_err().to_string().starts_with("ReturnWithoutActivation"));
}

#[test]
fn the_program_cannot_handle_an_error_of_the_host() {
    let mut program = guarded::Program::new(UpTo(10), empty(), sink()).unwrap();
    assert_eq!(program.outer(-1).unwrap_err().to_string(), "-1 is negative");
    assert_eq!(program.outer(11).unwrap(), 1);
}

#[test]
fn an_export_installs_its_advice_as_often_as_it_is_called() {
    let mut program = guarded::Program::new(UpTo(10), empty(), sink()).unwrap();
    for expected in [10, 20, 40] {
        assert_eq!(program.inner(10).unwrap(), expected);
        program.double().unwrap();
    }
}

mod numbers {
    weave_macros::aspectml! {
        extern val weigh : real vector -> Word8.word;
        fun scale (k : real, samples) = (Array.modify (fn x => k * x) samples; samples)
        fun mix (a : word, b : Word32.word, c : Int32.int) = (a * a, b + b, c - 1)
        fun squares (large : IntInf.int vector) = Vector.map (fn n => SOME (n * n)) large
        fun heaviest () = weigh (vector [0.5, 2.0])
        fun quit isWell : unit =
            (TextIO.output (TextIO.stdOut, TextIO.inputAll TextIO.stdIn);
             OS.Process.exit (if isWell then OS.Process.success else OS.Process.failure));
        export scale, mix, squares, heaviest, quit
    }
}

struct Scales;

impl numbers::Host for Scales {
    type Error = ();

    fn weigh(&mut self, weights: &[f64]) -> Result<u8, ()> {
        Ok(weights.iter().map(|weight| (weight * 10.0) as u8).sum())
    }
}

#[test]
fn numbers_of_every_type_cross_and_arrays_are_copied() {
    let mut numbers = numbers::Program::new(Scales, empty(), sink()).unwrap();
    assert_eq!(numbers.scale(2.0, &[1.5, -1.0]).unwrap(), [3.0, -2.0]);
    assert_eq!(numbers.mix(1 << 32, u32::MAX, -1).unwrap(), (0, u32::MAX - 1, -2));
    assert_eq!(numbers.heaviest().unwrap(), 25);
    let squares = numbers.squares(&[IntInf::from(-3), "-10000000000".parse().unwrap()]).unwrap();
    assert_eq!(i64::try_from(squares[0].as_ref().unwrap()), Ok(9));
    assert_eq!(squares[1].as_ref().unwrap().to_string(), "100000000000000000000");
}

#[test]
fn exit_ends_the_call_and_not_the_process() {
    let mut output = Vec::new();
    let mut numbers = numbers::Program::new(Scales, &b"bye"[..], &mut output).unwrap();
    for (is_well, status) in [(false, 1), (true, 0)] {
        let Err(Failure::Program(error)) = numbers.quit(is_well) else { panic!() };
        assert_eq!((error.kind(), error.exit_status()), (ErrorKind::Exit, Some(status)));
    }
    drop(numbers);
    assert_eq!(output, b"bye");
}
