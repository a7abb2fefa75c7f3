// Woven by weave 0.1.0 from 1-cache.tiny, 2-counting.tiny. Do not edit.

/// Runs the whole program, on a stack of its own.
///
/// # Errors
/// The program's failure, or that of `input` or `output`. What it wrote is kept.
#[allow(dead_code)]
pub fn run(
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Error> {
    weave_program::start(::weave_runtime::Io::new(input, output))
}

// The source's names and habits are kept as they are.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[allow(
    unused_assignments,
    unused_comparisons,
    unused_imports,
    unused_mut,
    unused_variables
)]
mod weave_program {
    use ::weave_runtime::{self as rt, Cons, List, Outcome, Str};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );
    #[allow(dead_code, unused_imports, clippy::assertions_on_constants)]
    const _: () = {
        const REVISION: u32 = 1;
        {
            use rt::*;
            assert!(
                REVISION >= 3,
                "this needs revision 3 of weave-runtime: update that crate",
            )
        }
    };

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        ClimbCache_table: List<(i64, i64)>,
        ClimbCache_hits: i64,
        StepCache_table: List<(i64, i64)>,
        StepCache_hits: i64,
        pool: rt::Pool,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                ClimbCache_table: List::NIL,
                ClimbCache_hits: 0,
                StepCache_table: List::NIL,
                StepCache_hits: 0,
                pool: rt::Pool,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(256, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        program.ClimbCache_table = List::NIL;
        program.ClimbCache_hits = 0;
        program.StepCache_table = List::NIL;
        program.StepCache_hits = 0;
        // 2-counting.tiny:14:29: advised call of `climbs`
        let value = ClimbCache::around_climbs(program, 60)?;
        report(program, &Str::new("climbs 60"), value, program.ClimbCache_hits)?;
        // 2-counting.tiny:15:28: advised call of `steps`
        let value = StepCache::around_steps(program, 27)?;
        report(program, &Str::new("steps 27"), value, program.StepCache_hits)?;
        // 2-counting.tiny:16:28: advised call of `steps`
        let value = StepCache::around_steps(program, 54)?;
        report(program, &Str::new("steps 54"), value, program.StepCache_hits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn climbs(program: &mut Program, n: i64) -> Outcome<i64> {
        if n < 0 { Ok(0) } else if n == 0 { Ok(1) } else { climbs_recursion(program, n) }
    }

    // The branch of `climbs` that recurses. That is declared at 2-counting.tiny:2:5.
    #[inline(never)]
    fn climbs_recursion(program: &mut Program, n: i64) -> Outcome<i64> {
        program.stack.check("2-counting.tiny:2:5")?;
        // 2-counting.tiny:3:45: advised call of `climbs`
        // 2-counting.tiny:3:62: advised call of `climbs`
        // 2-counting.tiny:3:79: advised call of `climbs`
        rt::add(
            rt::add(
                ClimbCache::around_climbs(program, rt::sub(n, 1, "2-counting.tiny:3:55")?)?,
                ClimbCache::around_climbs(program, rt::sub(n, 2, "2-counting.tiny:3:72")?)?,
                "2-counting.tiny:3:60",
            )?,
            ClimbCache::around_climbs(program, rt::sub(n, 3, "2-counting.tiny:3:89")?)?,
            "2-counting.tiny:3:77",
        )
    }

    fn steps(program: &mut Program, n: i64) -> Outcome<i64> {
        if n == 1 {
            Ok(0)
        } else {
            let key = if rt::floor_rem(n, 2, "2-counting.tiny:6:40")? == 0 {
                rt::floor_div(n, 2, "2-counting.tiny:6:57")?
            } else {
                rt::add(rt::mul(3, n, "2-counting.tiny:6:70")?, 1, "2-counting.tiny:6:74")?
            };
            // 2-counting.tiny:6:28: advised call of `steps`
            rt::add(1, StepCache::around_steps(program, key)?, "2-counting.tiny:6:26")
        }
    }

    fn report(program: &Program, what: &Str, value: i64, hits: i64) -> Outcome<()> {
        program
            .io
            .print(
                &[
                    what,
                    b" = ",
                    &Str::from_int(value),
                    b", after ",
                    &Str::from_int(hits),
                    b" hits\n",
                ],
            )?;
        Ok(())
    }

    mod ClimbCache {
        use super::*;

        #[inline]
        pub(super) fn lookup(key: i64, mut entries: &List<(i64, i64)>) -> Option<i64> {
            while let Some(Cons(tuple, rest)) = entries.split() {
                let known = tuple.0;
                let answer = tuple.1;
                if known == key {
                    return Some(answer);
                }
                entries = rest;
            }
            None
        }

        // Advice on `climbs`, declared at 1-cache.tiny:11:3.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn around_climbs(program: &mut Program, key: i64) -> Outcome<i64> {
            match lookup(key, &program.ClimbCache_table) {
                Some(answer) => {
                    program.ClimbCache_hits = rt::add(
                        program.ClimbCache_hits,
                        1,
                        "1-cache.tiny:13:37",
                    )?;
                    Ok(answer)
                }
                None => {
                    let answer = super::climbs(program, key)?;
                    program.ClimbCache_table = List::cons(
                        (key, answer),
                        program.ClimbCache_table.clone(),
                    );
                    Ok(answer)
                }
            }
        }
    }

    mod StepCache {
        use super::*;

        #[inline]
        pub(super) fn lookup(key: i64, mut entries: &List<(i64, i64)>) -> Option<i64> {
            while let Some(Cons(tuple, rest)) = entries.split() {
                let known = tuple.0;
                let answer = tuple.1;
                if known == key {
                    return Some(answer);
                }
                entries = rest;
            }
            None
        }

        // Advice on `steps`, declared at 1-cache.tiny:11:3.
        pub(super) fn around_steps(program: &mut Program, key: i64) -> Outcome<i64> {
            program.stack.check("1-cache.tiny:11:3")?;
            match lookup(key, &program.StepCache_table) {
                Some(answer) => {
                    program.StepCache_hits = rt::add(
                        program.StepCache_hits,
                        1,
                        "1-cache.tiny:13:37",
                    )?;
                    Ok(answer)
                }
                None => {
                    let answer = super::steps(program, key)?;
                    program.StepCache_table = List::cons(
                        (key, answer),
                        program.StepCache_table.clone(),
                    );
                    Ok(answer)
                }
            }
        }
    }
}
