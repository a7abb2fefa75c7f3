//! The primitives that are functions of Rust's library or of the runtime.

use super::{Advising, Interpreter, Run, Value};
use crate::tree::{NONE, SOME};
use weave_core::ir::{Owner, Routine};
use weave_runtime::{self as runtime, Str, System};

impl<'p, A: Advising<'p>> Interpreter<'p, '_, '_, A> {
    #[inline(never)]
    pub(super) fn routine(&mut self, routine: Routine, operands: &[Value<'p>]) -> Run<'p> {
        match routine.owner {
            Owner::System => self.ask_system(routine.name, operands),
            _ => Ok(compute(routine.name, operands)),
        }
    }

    fn ask_system(&mut self, name: &str, operands: &[Value<'p>]) -> Run<'p> {
        use Value::{Char, Int, String};
        let (io, command) = (&self.machine.io, &mut self.machine.command);
        let system = self.system.get_or_insert_with(|| {
            let mut system = System::default();
            system.command = command.take().unwrap_or(system.command);
            system
        });
        let own = |bytes: &std::rc::Rc<[u8]>| Str::Built(bytes.clone());
        let optional = |found: Option<Str>| match found {
            Some(text) => Value::Constructed(SOME, 0, Some([string(&text)].into())),
            None => Value::Constructed(NONE, 0, None),
        };
        Ok(match (name, operands) {
            ("open_file", [String(file), Int(mode)]) => Int(system.open_file(&own(file), *mode)),
            ("open_text", [String(text)]) => Int(system.open_text(&own(text))),
            ("name_of", &[Int(stream)]) => string(&system.name_of(stream)),
            ("is_open", &[Int(stream)]) => Value::boolean(system.is_open(stream)),
            ("write", [Int(stream), String(text)]) => {
                Value::boolean(system.write(io, *stream, text)?)
            }
            ("write_byte", &[Int(stream), Char(byte)]) => {
                Value::boolean(system.write_byte(io, stream, byte)?)
            }
            ("flush", &[Int(stream)]) => Value::boolean(system.flush(io, stream)?),
            ("close", &[Int(stream)]) => Value::boolean(system.close(io, stream)?),
            ("peek", &[Int(stream), Int(ahead)]) => Int(system.peek(io, stream, ahead)?),
            ("ready", &[Int(stream)]) => Int(system.ready(io, stream)?),
            ("skip", &[Int(stream), Int(count)]) => {
                system.skip(io, stream, count).map(|()| Value::Unit)?
            }
            ("take", [Int(stream), Int(most), is_line]) => {
                string(&system.take(io, *stream, *most, is_line.is_true())?)
            }
            ("exit", &[Int(status)]) => system.exit(io, status).map(|()| Value::Unit)?,
            ("remove_file", [String(file)]) => Value::boolean(system.remove_file(&own(file))),
            ("current_directory", []) => optional(system.current_directory()),
            ("temporary_file", []) => optional(system.temporary_file()),
            ("environment", [String(variable)]) => optional(system.environment(&own(variable))),
            ("arguments", []) => {
                Value::list(Vec::from_iter(system.arguments().iter().map(string)).into_iter())
            }
            ("now", []) => Int(system.now()),
            ("elapsed", []) => Int(system.elapsed()),
            ("processor_time", []) => {
                let (user, kernel) = system.processor_time();
                Value::pair(Int(user), Int(kernel))
            }
            ("last_failure", []) => {
                let (message, code) = system.last_failure();
                Value::pair(string(&message), Int(code))
            }
            _ => unreachable!("`{name}` has been given an argument of its type"),
        })
    }
}

fn string<'p>(text: &Str) -> Value<'p> {
    Value::string(&**text)
}

fn compute<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    use Value::{Int, IntInf, Real, String, Word};
    match (name, operands) {
        ("digits", [IntInf(integer), Int(base)]) => string(&integer.digits(*base)),
        ("highest_bit", [IntInf(integer)]) => Int(integer.highest_bit()),
        ("real_as_scientific", &[Real(x), Int(digits)]) => {
            string(&runtime::real_as_scientific(x, digits))
        }
        ("real_as_fixed", &[Real(x), Int(digits)]) => string(&runtime::real_as_fixed(x, digits)),
        ("real_from_text", [String(text)]) => {
            Real(runtime::real_from_text(&Str::Built(text.clone())))
        }
        ("is_sign_negative", [Real(x)]) => Value::boolean(x.is_sign_negative()),
        ("is_nan", [Real(x)]) => Value::boolean(x.is_nan()),
        ("is_finite", [Real(x)]) => Value::boolean(x.is_finite()),
        ("to_bits", [Real(x)]) => Word(64, x.to_bits()),
        ("from_bits", &[Word(_, bits)]) => Real(f64::from_bits(bits)),
        _ => Real(on_reals(name, operands)),
    }
}

fn on_reals(name: &str, operands: &[Value<'_>]) -> f64 {
    macro_rules! methods {
        ($($unary:ident)*; $($binary:ident)*) => {
            match (name, operands) {
                $((stringify!($unary), &[Value::Real(x)]) => x.$unary(),)*
                $((stringify!($binary), &[Value::Real(x), Value::Real(y)]) => x.$binary(y),)*
                _ => unreachable!("`{name}` has been given an argument of its type"),
            }
        };
    }
    methods! {
        sqrt sin cos tan asin acos atan exp ln log10 sinh cosh tanh floor ceil trunc round_ties_even;
        atan2 powf copysign min max
    }
}
