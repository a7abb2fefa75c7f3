// Woven by weave 0.1.0 from 1-system.aml, 2-scenario.aml, 3-simulation.aml, 4-profiler.aml, 5-checker.aml, 6-main.aml. Do not edit.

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
    use ::std::rc::Rc;
    use ::weave_runtime::{self as rt, Cons, Frames, List, Outcome, Ref, Shared, Str};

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
        signal: rt::Signal<Exn>,
        system: rt::System,
        Plane_zero: RecordXY,
        Integrator_resolution: f64,
        Integrator_shortest: f64,
        Profiler_accounts: List<RecordCalleeCallerCalls>,
        Profiler_watched: List<Pair>,
        Checker_unbroken: List<RecordErrorNameTolerance>,
        return_target: Pair,
        returned: (),
        pool: rt::Pool,
    }

    // What is known of the join points under way.
    #[derive(Clone, Copy)]
    struct Flow<'t> {
        stack: &'t Frames<'t, (Pair, Argument)>,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                signal: rt::Signal::NONE,
                system: rt::System::default(),
                Plane_zero: RecordXY { x: 0.0, y: 0.0 },
                Integrator_resolution: 0.0,
                Integrator_shortest: 0.0,
                Profiler_accounts: List::NIL,
                Profiler_watched: List::NIL,
                Checker_unbroken: List::NIL,
                return_target: Pair::step,
                returned: (),
                pool: rt::Pool,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program, &Flow { stack: &Frames::Empty });
            let outcome = rt::concluded(program.system.finish(outcome));
            program
                .io
                .finish(outcome)
                .map_err(|failure| program.signal.unhandled(failure, Program::describe))
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        program.Plane_zero = RecordXY { x: 0.0, y: 0.0 };
        program.Integrator_resolution = 0.08;
        program.Integrator_shortest = 1e-5;
        program.Profiler_accounts = List::NIL;
        program.Profiler_watched = List::from([
            Pair::step,
            Pair::euler,
            Pair::leapfrog,
            Pair::adaptive,
            Pair::drift,
            Pair::kick,
            Pair::gravity,
            Pair::tightest,
        ]);
        program.Checker_unbroken = List::NIL;
        Simulation::main(program, flow)
    }

    #[inline]
    fn call_real_to_string(
        program: &mut Program,
        closure: &FnRealToString,
        x: f64,
    ) -> Outcome<Str> {
        match *closure {
            FnRealToString::scientific(number) => basis_Real::scientific(program, number, x),
            FnRealToString::fixed(precision) => {
                Ok(
                    basis_Real::signed(
                        x,
                        &rt::real_as_fixed(basis_Real::magnitude(x), precision),
                    ),
                )
            }
            FnRealToString::fn_in_fmt(precision) => {
                Ok(
                    basis_Real::signed(
                        x,
                        &basis::general(program, basis_Real::magnitude(x), precision)?,
                    ),
                )
            }
            FnRealToString::fn_in_fmt_2 => basis_Real::fn_in_fmt_2(program, x),
        }
    }

    #[inline]
    fn call_real_ref_real_vector_string_vector_real_real_arr_to_real(
        program: &mut Program,
        closure: &FnRealRefRealVectorStringVectorRealRealArrToReal,
        now: &RecordClockMassesNames,
    ) -> Outcome<f64> {
        match *closure {
            FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws(
                energy_2,
                energyScale,
            ) => {
                Ok(
                    Checker::relative(
                        f64::abs(System::energy(program, now)? - energy_2),
                        energyScale,
                    ),
                )
            }
            FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws_2(
                momentum_2,
                momentumScale,
            ) => {
                Ok(
                    Checker::relative(
                        Plane::norm(Plane::sub(System::momentum(program, now)?, momentum_2)),
                        momentumScale,
                    ),
                )
            }
            FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws_3(
                spin,
                spinScale,
            ) => {
                Ok(
                    Checker::relative(
                        f64::abs(System::angularMomentum(program, now)? - spin),
                        spinScale,
                    ),
                )
            }
        }
    }

    mod Checker {
        use super::*;

        #[inline]
        pub(super) fn laws(
            program: &mut Program,
            start_: &RecordClockMassesNames,
        ) -> Outcome<List<RecordErrorNameTolerance>> {
            let energy_2 = System::energy(program, start_)?;
            let momentum_2 = System::momentum(program, start_)?;
            let spin = System::angularMomentum(program, start_)?;
            let kinetic = total_fn_in_laws(program, start_)?;
            let energyScale = kinetic + f64::abs(energy_2 - kinetic);
            let momentumScale = total_speed(program, start_)?;
            let spinScale = total_fn_in_laws_2(program, start_)?;
            Ok(
                List::from([
                    RecordErrorNameTolerance {
                        error: FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws(
                            energy_2,
                            energyScale,
                        ),
                        name: Str::new("energy"),
                        tolerance: 0.001,
                    },
                    RecordErrorNameTolerance {
                        error: FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws_2(
                            momentum_2,
                            momentumScale,
                        ),
                        name: Str::new("momentum"),
                        tolerance: 1e-9,
                    },
                    RecordErrorNameTolerance {
                        error: FnRealRefRealVectorStringVectorRealRealArrToReal::fn_in_laws_3(
                            spin,
                            spinScale,
                        ),
                        name: Str::new("angular momentum"),
                        tolerance: 1e-9,
                    },
                ]),
            )
        }

        #[inline]
        pub(super) fn total_speed(
            program: &mut Program,
            start_: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            Ok(basis_List::foldl_fn_in_total_speed(0.0, &System::bodies(program, start_)?))
        }

        #[inline]
        pub(super) fn total_fn_in_laws(
            program: &mut Program,
            start_: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            Ok(basis_List::foldl_fn_in_total_fn_in_laws(0.0, &System::bodies(program, start_)?))
        }

        #[inline]
        pub(super) fn total_fn_in_laws_2(
            program: &mut Program,
            start_: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            Ok(
                basis_List::foldl_fn_in_total_fn_in_laws_2(
                    0.0,
                    &System::bodies(program, start_)?,
                ),
            )
        }

        #[inline]
        pub(super) fn speed(body: &RecordMassNamePosition) -> f64 {
            Plane::norm(body.velocity)
        }

        #[inline]
        pub(super) fn relative(change: f64, scale: f64) -> f64 {
            if scale > 0.0 { change / scale } else { change }
        }

        #[inline]
        pub(super) fn complain(
            program: &mut Program,
            system: &RecordClockMassesNames,
            text: &Str,
        ) -> Outcome<()> {
            let other_text = Table::fixed(program, 2, System::time(system))?;
            program.io.print(&[b"  ! at time ", &other_text, b", ", text, b"\n"])?;
            Ok(())
        }

        #[inline]
        pub(super) fn scientific(program: &mut Program, x: f64) -> Outcome<Str> {
            let closure = rt::placed(
                basis_Real::fmt(program, &Realfmt::SCI(Some(2))),
                "5-checker.aml:39:36",
            )?;
            Ok(
                Table::signed(
                    &rt::placed(
                        super::call_real_to_string(program, &closure, x),
                        "5-checker.aml:39:36",
                    )?,
                ),
            )
        }

        #[inline]
        pub(super) fn holds(
            program: &mut Program,
            system: &RecordClockMassesNames,
            record: &RecordErrorNameTolerance,
        ) -> Outcome<bool> {
            let found = super::call_real_ref_real_vector_string_vector_real_real_arr_to_real(
                program,
                &record.error,
                system,
            )?;
            Ok(
                found <= record.tolerance
                    || {
                        let text = Str::join(
                            &List::from([
                                record.name.clone(),
                                Str::new(" is off by "),
                                scientific(program, found)?,
                                Str::new(", where "),
                                scientific(program, record.tolerance)?,
                                Str::new(" is allowed"),
                            ]),
                        );
                        complain(program, system, &text)?;
                        false
                    },
            )
        }

        // Advice, declared at 5-checker.aml:51:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn start_(
            program: &mut Program,
            system: &RecordClockMassesNames,
            _record: &RecordCountMethodStep,
        ) -> Outcome<()> {
            program.Checker_unbroken = laws(program, system)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn simulated(
            stack: &Frames<(Pair, Argument)>,
        ) -> Option<RecordClockMassesNames> {
            match stack.split() {
                None => None,
                Some((frame, callers)) => {
                    if frame.0 == Pair::simulate {
                        let Argument::RealRefRealVectorStringVectorRealRealArr(fields) = &frame.1
                        else { unreachable!() };
                        let tuple = &**fields;
                        let system = &tuple.0;
                        Some(system.clone())
                    } else {
                        simulated_further(callers)
                    }
                }
            }
        }

        // `simulated`, from its second frame on. That is declared at 5-checker.aml:54:7.
        #[inline]
        pub(super) fn simulated_further(
            mut stack: &Frames<(Pair, Argument)>,
        ) -> Option<RecordClockMassesNames> {
            while let Some((frame, callers)) = stack.split() {
                if frame.0 == Pair::simulate {
                    let Argument::RealRefRealVectorStringVectorRealRealArr(fields) = &frame.1
                    else { unreachable!() };
                    let tuple = &**fields;
                    let system = &tuple.0;
                    return Some(system.clone());
                }
                stack = callers;
            }
            None
        }

        // Advice, declared at 5-checker.aml:61:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn conserved(
            program: &mut Program,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            basis_Option::app_fn_in_conserved(program, &simulated(stack))
        }

        #[inline]
        pub(super) fn abandon(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<()> {
            complain(program, system, &Str::new("gravity is not finite, so the run ends"))?;
            program.return_target = Pair::simulate;
            program.returned = ();
            program.signal.send(None, "5-checker.aml:65:67")
        }

        // Advice, declared at 5-checker.aml:69:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn finite(
            program: &mut Program,
            accelerations: &rt::Array<RecordXY>,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            if !rt::placed(
                basis_Array::from_o_is_finite(accelerations, 0),
                "5-checker.aml:70:10",
            )? {
                basis_Option::app_abandon(program, &simulated(stack))?;
            }
            Ok(())
        }
    }

    mod Integrator {
        use super::*;

        #[inline]
        pub(super) fn euler(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 3-simulation.aml:4:12: advised entry of `Integrator.euler`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::euler, callers)?;
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::euler, Argument::Unread), flow.stack),
            };
            System::kick(program, inner_flow, system, span)?;
            System::drift(program, inner_flow, system, span)?;
            Ok(())
        }

        #[inline]
        pub(super) fn leapfrog(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 3-simulation.aml:7:12: advised entry of `Integrator.leapfrog`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::leapfrog, callers)?;
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::leapfrog, Argument::Unread), flow.stack),
            };
            System::drift(program, inner_flow, system, span / 2.0)?;
            System::kick(program, inner_flow, system, span)?;
            System::drift(program, inner_flow, system, span / 2.0)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn adaptive(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 3-simulation.aml:18:12: advised entry of `Integrator.adaptive`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::adaptive, callers)?;
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::adaptive, Argument::Unread), flow.stack),
            };
            cover(program, inner_flow, system, span)?;
            Ok(())
        }

        pub(super) fn cover(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            mut span: f64,
        ) -> Outcome<()> {
            program.stack.check("3-simulation.aml:20:11")?;
            loop {
                let condition = span > program.Integrator_shortest
                    && span
                        > program.Integrator_resolution
                            * System::tightest(program, flow, system)?.time;
                if !condition {
                    return leapfrog(program, flow, system, span);
                }
                cover(program, flow, system, span / 2.0)?;
                span /= 2.0;
            }
        }
    }

    mod Plane {
        use super::*;

        #[inline]
        pub(super) fn add(a: RecordXY, b: RecordXY) -> RecordXY {
            RecordXY {
                x: a.x + b.x,
                y: a.y + b.y,
            }
        }

        #[inline]
        pub(super) fn sub(a: RecordXY, b: RecordXY) -> RecordXY {
            RecordXY {
                x: a.x - b.x,
                y: a.y - b.y,
            }
        }

        #[inline]
        pub(super) fn scale(k: f64, a: RecordXY) -> RecordXY {
            RecordXY { x: k * a.x, y: k * a.y }
        }

        #[inline]
        pub(super) fn dot(a: RecordXY, b: RecordXY) -> f64 {
            a.x * b.x + a.y * b.y
        }

        #[inline]
        pub(super) fn cross(a: RecordXY, b: RecordXY) -> f64 {
            a.x * b.y - a.y * b.x
        }

        #[inline]
        pub(super) fn norm(a: RecordXY) -> f64 {
            f64::sqrt(dot(a, a))
        }
    }

    mod Profiler {
        use super::*;

        #[inline]
        pub(super) fn account(
            program: &mut Program,
            callee: &Str,
            caller: &Str,
        ) -> RecordCalleeCallerCalls {
            match basis_List::find_fn_in_account(callee, caller, &program.Profiler_accounts) {
                Some(found) => found,
                None => {
                    let opened = RecordCalleeCallerCalls {
                        callee: callee.clone(),
                        caller: caller.clone(),
                        calls: Ref::new(0),
                        work: Ref::new(0),
                    };
                    program.Profiler_accounts = program
                        .Profiler_accounts
                        .clone()
                        .followed_by(List::from([opened.clone()]));
                    opened
                }
            }
        }

        #[inline]
        pub(super) fn add(counter: &Ref<i64>, amount: i64) -> Outcome<()> {
            counter.set(rt::add(counter.get(), amount, "4-profiler.aml:15:51")?);
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn nearest(program: &Program, stack: &Frames<(Pair, Argument)>) -> Str {
            match stack.split() {
                None => Str::new("(top)"),
                Some((frame, callers)) => {
                    match program.Profiler_watched.find(&frame.0) {
                        Some(p) => Str::new(p.name()),
                        _ => nearest_further(program, callers),
                    }
                }
            }
        }

        // `nearest`, from its second frame on. That is declared at 4-profiler.aml:25:7.
        #[inline]
        pub(super) fn nearest_further(
            program: &Program,
            mut stack: &Frames<(Pair, Argument)>,
        ) -> Str {
            while let Some((frame, callers)) = stack.split() {
                match program.Profiler_watched.find(&frame.0) {
                    Some(p) => return Str::new(p.name()),
                    _ => stack = callers,
                }
            }
            Str::new("(top)")
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn charge(
            program: &mut Program,
            amount: i64,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            if let Some((frame, callers)) = stack.split() {
                match program.Profiler_watched.find(&frame.0) {
                    Some(p) => {
                        let caller = nearest(program, callers);
                        add(&account(program, &Str::new(p.name()), &caller).work, amount)?;
                        charge_further(program, amount, callers)?;
                    }
                    _ => charge_further(program, amount, callers)?,
                }
            }
            Ok(())
        }

        // `charge`, from its second frame on. That is declared at 4-profiler.aml:31:7.
        #[inline]
        pub(super) fn charge_further(
            program: &mut Program,
            amount: i64,
            mut stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            while let Some((frame, callers)) = stack.split() {
                match program.Profiler_watched.find(&frame.0) {
                    Some(p) => {
                        let caller = nearest(program, callers);
                        add(&account(program, &Str::new(p.name()), &caller).work, amount)?;
                        stack = callers;
                    }
                    _ => stack = callers,
                }
            }
            Ok(())
        }

        #[inline]
        pub(super) fn pairs(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<i64> {
            let n = System::bodies(program, system)?.size();
            rt::floor_div(
                rt::mul(n, rt::sub(n, 1, "4-profiler.aml:38:74")?, "4-profiler.aml:38:69")?,
                2,
                "4-profiler.aml:38:79",
            )
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            record: &RecordCalleeCallerCalls,
        ) -> Outcome<()> {
            let text = Str::concat(&[&record.caller, b" > ", &record.callee]);
            let list = List::from([record.calls.clone(), record.work.clone()]);
            Table::row(program, &text, basis_List::map_o_inttostring(&list, List::NIL))
        }

        // Advice, declared at 4-profiler.aml:44:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn calls(
            program: &mut Program,
            p: &Pair,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            let caller = nearest(program, stack);
            add(&account(program, &Str::new(p.name()), &caller).calls, 1)
        }

        // Advice, declared at 4-profiler.aml:51:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn work(
            program: &mut Program,
            p: &Pair,
            system: &RecordClockMassesNames,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            let amount = pairs(program, system)?;
            let caller = nearest(program, stack);
            add(&account(program, &Str::new(p.name()), &caller).work, amount)?;
            charge(program, amount, stack)
        }

        // Advice, declared at 4-profiler.aml:56:5.
        pub(super) fn report(program: &mut Program) -> Outcome<()> {
            program.io.print(&[b"profile of all runs\n"])?;
            Table::row(
                program,
                &Str::new("caller > function"),
                List::from([Str::new("calls"), Str::new("work")]),
            )?;
            basis_List::app_row(program, &program.Profiler_accounts.clone())
        }
    }

    mod Scenario {
        use super::*;

        #[inline]
        pub(super) fn methodName(method: &Method) -> Str {
            match method {
                Method::Euler => Str::new("euler"),
                Method::Leapfrog => Str::new("leapfrog"),
                Method::Adaptive => Str::new("adaptive"),
            }
        }

        #[inline]
        pub(super) fn words(program: &mut Program, text: &Str) -> Outcome<List<Str>> {
            let whole = StringSlice::Slice(Shared::new((text.clone(), 0, text.size())));
            let i = rt::placed(
                basis_Substring::from_fn_in_words(program, &whole, 0),
                "2-scenario.aml:26:26",
            )?;
            let s = basis_CharVectorSlice::vector(
                &rt::placed(
                        basis_Substring::splitAt(program, whole.clone(), i),
                        "2-scenario.aml:26:26",
                    )?
                    .0,
            );
            let list = rt::placed(
                basis_String::scan_isSpace(&s, 0, 0, List::NIL),
                "2-scenario.aml:25:5",
            )?;
            Ok(basis_List::gather_fn_in_tokens(&list, List::NIL))
        }

        #[inline]
        pub(super) fn parse(program: &mut Program, line: i64, text: &Str) -> Outcome<Entry> {
            let list = words(program, text)?;
            'next_2: {
                'next_1: {
                    match list.split() {
                        None => return Ok(Entry::Blank_),
                        Some(Cons(word, list)) if word == "body" => {
                            let Some(Cons(name, list)) = list.split() else { break 'next_1 };
                            let Some(Cons(mass, list)) = list.split() else { break 'next_1 };
                            let Some(Cons(x, list)) = list.split() else { break 'next_1 };
                            let Some(Cons(y, list)) = list.split() else { break 'next_1 };
                            let Some(Cons(vx, list)) = list.split() else { break 'next_1 };
                            let Some(Cons(vy, list)) = list.split() else { break 'next_1 };
                            match list.split() {
                                None => {
                                    return Ok(
                                        Entry::Body(
                                            Shared::new(RecordMassNamePosition {
                                                mass: whole_scan_fn_in_parse(
                                                    program,
                                                    line,
                                                    &Str::new("a positive number"),
                                                    mass,
                                                )?,
                                                name: name.clone(),
                                                position: RecordXY {
                                                    x: whole_scan_is_finite(
                                                        program,
                                                        line,
                                                        &Str::new("a number"),
                                                        x,
                                                    )?,
                                                    y: whole_scan_is_finite(
                                                        program,
                                                        line,
                                                        &Str::new("a number"),
                                                        y,
                                                    )?,
                                                },
                                                velocity: RecordXY {
                                                    x: whole_scan_is_finite(
                                                        program,
                                                        line,
                                                        &Str::new("a number"),
                                                        vx,
                                                    )?,
                                                    y: whole_scan_is_finite(
                                                        program,
                                                        line,
                                                        &Str::new("a number"),
                                                        vy,
                                                    )?,
                                                },
                                            }),
                                        ),
                                    );
                                }
                                _ => break 'next_1,
                            }
                        }
                        Some(Cons(word, list)) if word == "run" => {
                            let Some(Cons(how, list)) = list.split() else { break 'next_2 };
                            let Some(Cons(step, list)) = list.split() else { break 'next_2 };
                            let Some(Cons(count, list)) = list.split() else { break 'next_2 };
                            match list.split() {
                                None => {
                                    let other_method = method(program, line, how)?;
                                    let number = whole_scan_fn_in_parse(
                                        program,
                                        line,
                                        &Str::new("a positive number"),
                                        step,
                                    )?;
                                    return Ok(
                                        Entry::Run(RecordCountMethodStep {
                                            count: natural(program, line, count)?,
                                            method: other_method,
                                            step: number,
                                        }),
                                    );
                                }
                                _ => break 'next_2,
                            }
                        }
                        Some(Cons(word, _)) => {
                            return expected_entry(
                                program,
                                line,
                                &Str::new("`body` or `run`"),
                                word,
                            );
                        }
                    }
                }
                return refuse_entry(
                    program,
                    line,
                    &Str::new("`body` takes a name and five numbers"),
                );
            }
            refuse_entry(program, line, &Str::new("`run` takes a method, a step and a count"))
        }

        #[inline]
        pub(super) fn refuse_int(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<i64> {
            raise(
                program,
                Exn::Malformed(
                    Shared::new(RecordLineReason {
                        line,
                        reason: reason.clone(),
                    }),
                ),
                "2-scenario.aml:30:27",
            )
        }

        #[inline]
        pub(super) fn refuse_real(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<f64> {
            raise(
                program,
                Exn::Malformed(
                    Shared::new(RecordLineReason {
                        line,
                        reason: reason.clone(),
                    }),
                ),
                "2-scenario.aml:30:27",
            )
        }

        #[inline]
        pub(super) fn refuse_entry(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<Entry> {
            raise(
                program,
                Exn::Malformed(
                    Shared::new(RecordLineReason {
                        line,
                        reason: reason.clone(),
                    }),
                ),
                "2-scenario.aml:30:27",
            )
        }

        #[inline]
        pub(super) fn refuse_method(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<Method> {
            raise(
                program,
                Exn::Malformed(
                    Shared::new(RecordLineReason {
                        line,
                        reason: reason.clone(),
                    }),
                ),
                "2-scenario.aml:30:27",
            )
        }

        #[inline]
        pub(super) fn expected_int(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<i64> {
            refuse_int(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_real(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<f64> {
            refuse_real(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_entry(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<Entry> {
            refuse_entry(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_method(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<Method> {
            refuse_method(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn whole_scan_is_finite(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<f64> {
            let source = StringSlice::Slice(Shared::new((word.clone(), 0, word.size())));
            let option = rt::placed(
                basis_IEEEReal::scan_getItem(program, source),
                "2-scenario.aml:40:39",
            )?;
            match rt::placed(
                basis_Option::map_fn_in_scan(program, &option),
                "2-scenario.aml:40:39",
            )? {
                Some(tuple) => {
                    let value = tuple.0;
                    let rest = tuple.1;
                    if basis_CharVectorSlice::isEmpty(&rest) && f64::is_finite(value) {
                        Ok(value)
                    } else {
                        expected_real(program, line, what, word)
                    }
                }
                None => expected_real(program, line, what, word),
            }
        }

        #[inline]
        pub(super) fn whole_scan_fn_in_parse(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<f64> {
            let source = StringSlice::Slice(Shared::new((word.clone(), 0, word.size())));
            let option = rt::placed(
                basis_IEEEReal::scan_getItem(program, source),
                "2-scenario.aml:41:50",
            )?;
            match rt::placed(
                basis_Option::map_fn_in_scan(program, &option),
                "2-scenario.aml:41:50",
            )? {
                Some(tuple) => {
                    let value = tuple.0;
                    let rest = tuple.1;
                    if basis_CharVectorSlice::isEmpty(&rest)
                        && (f64::is_finite(value) && value > 0.0)
                    {
                        Ok(value)
                    } else {
                        expected_real(program, line, what, word)
                    }
                }
                None => expected_real(program, line, what, word),
            }
        }

        #[inline]
        pub(super) fn whole_scan_fn_in_natural(
            program: &mut Program,
            line: i64,
            what: &Str,
            scan: &Radix,
            word: &Str,
        ) -> Outcome<i64> {
            match rt::placed(
                basis_Int::scan_getItem(
                    program,
                    scan,
                    StringSlice::Slice(Shared::new((word.clone(), 0, word.size()))),
                ),
                "2-scenario.aml:43:27",
            )? {
                Some(tuple) => {
                    let value = tuple.0;
                    let rest = tuple.1;
                    if basis_CharVectorSlice::isEmpty(&rest) && value >= 0 {
                        Ok(value)
                    } else {
                        expected_int(program, line, what, word)
                    }
                }
                None => expected_int(program, line, what, word),
            }
        }

        #[inline]
        pub(super) fn natural(program: &mut Program, line: i64, word: &Str) -> Outcome<i64> {
            match whole_scan_fn_in_natural(
                program,
                line,
                &Str::new("a count"),
                &Radix::DEC,
                word,
            ) {
                Ok(value) => Ok(value),
                Err(failure) => {
                    match program.caught(&failure) {
                        Some(Exn::Overflow) => {
                            expected_int(program, line, &Str::new("a smaller count"), word)
                        }
                        _ => Err(failure),
                    }
                }
            }
        }

        #[inline]
        pub(super) fn method(program: &mut Program, line: i64, word: &Str) -> Outcome<Method> {
            match basis_List::find_fn_in_method(
                word,
                &List::from([Method::Euler, Method::Leapfrog, Method::Adaptive]),
            ) {
                Some(known) => Ok(known),
                None => expected_method(program, line, &Str::new("a method"), word),
            }
        }

        pub(super) fn read(
            program: &mut Program,
            stream: &Instream,
        ) -> Outcome<RecordBodiesRuns> {
            go(program, stream, 1, List::NIL, List::NIL)
        }

        pub(super) fn go(
            program: &mut Program,
            stream: &Instream,
            mut line: i64,
            mut bodies: List<RecordMassNamePosition>,
            mut runs: List<RecordCountMethodStep>,
        ) -> Outcome<RecordBodiesRuns> {
            loop {
                let option = rt::placed(
                    basis_TextIO::inputLine(program, stream),
                    "2-scenario.aml:66:58",
                )?;
                match basis_Option::map_fn_in_go(program, line, &option)? {
                    None => {
                        return Ok(RecordBodiesRuns {
                            bodies: bodies.reversed(),
                            runs: runs.reversed(),
                        });
                    }
                    Some(Entry::Blank_) => line = rt::add(line, 1, "2-scenario.aml:68:34")?,
                    Some(Entry::Body(fields)) => {
                        let body = &*fields;
                        (line, bodies) = (
                            rt::add(line, 1, "2-scenario.aml:69:40")?,
                            List::cons(body.clone(), bodies),
                        );
                    }
                    Some(Entry::Run(run)) => {
                        (line, runs) = (
                            rt::add(line, 1, "2-scenario.aml:70:38")?,
                            List::cons(run.clone(), runs),
                        );
                    }
                }
            }
        }
    }

    mod Simulation {
        use super::*;

        #[inline]
        pub(super) fn orbit(
            centre: &RecordMassNamePosition,
            body: &RecordMassNamePosition,
        ) -> Option<RecordAxisEccentricity> {
            let r = Plane::sub(body.position, centre.position);
            let v = Plane::sub(body.velocity, centre.velocity);
            let mass = centre.mass + body.mass;
            let energy: f64 = Plane::dot(v, v) / 2.0 - mass / Plane::norm(r);
            let spin = Plane::cross(r, v);
            let number: f64 = 2.0 * energy * spin * spin / (mass * mass);
            let square = f64::max(0.0, 1.0 + number);
            if energy < 0.0 {
                Some(RecordAxisEccentricity {
                    axis: -mass / (2.0 * energy),
                    eccentricity: f64::sqrt(square),
                })
            } else {
                None
            }
        }

        #[inline]
        pub(super) fn describe(
            program: &mut Program,
            centre: &RecordMassNamePosition,
            body: &RecordMassNamePosition,
        ) -> Outcome<()> {
            let list = List::from([body.position.x, body.position.y]);
            let third_list = basis_List::map_fixed(program, 3, &list, List::NIL)?;
            let other_list = match orbit(centre, body) {
                Some(record) => {
                    let list = List::from([record.axis, record.eccentricity]);
                    basis_List::map_fixed(program, 3, &list, List::NIL)?
                }
                None => List::from([Str::new("unbound")]),
            };
            Table::row(program, &body.name, third_list.followed_by(other_list))
        }

        #[inline]
        pub(super) fn report(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<()> {
            if let Some(Cons(centre, others)) = System::bodies(program, system)?.split() {
                Table::row(
                    program,
                    &Str::concat(&[b"around ", &centre.name]),
                    List::from([
                        Str::new("x"),
                        Str::new("y"),
                        Str::new("axis"),
                        Str::new("eccentr."),
                    ]),
                )?;
                basis_List::app_describe(program, centre, others)?;
            }
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn step(
            program: &mut Program,
            flow: &Flow,
            method: &Method,
            system: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 3-simulation.aml:68:12: advised entry of `Simulation.step`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::step, callers)?;
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::step, Argument::Unread), flow.stack),
            };
            match method {
                Method::Euler => Integrator::euler(program, inner_flow, system, span)?,
                Method::Leapfrog => Integrator::leapfrog(program, inner_flow, system, span)?,
                Method::Adaptive => Integrator::adaptive(program, inner_flow, system, span)?,
            }
            // 5-checker.aml:61:5: after advice
            Checker::conserved(program, callers)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn simulate(
            program: &mut Program,
            flow: &Flow,
            tuple: &(RecordClockMassesNames, RecordCountMethodStep),
        ) -> Outcome<()> {
            // 3-simulation.aml:75:12: advised entry of `Simulation.simulate`
            let attempt: Outcome<()> = (|| {
                // 5-checker.aml:51:5: before advice
                Checker::start_(program, &tuple.0, &tuple.1)?;
                let inner_flow = &Flow {
                    stack: &Frames::Push(
                        (
                            Pair::simulate,
                            Argument::RealRefRealVectorStringVectorRealRealArr(
                                Shared::new(tuple.clone()),
                            ),
                        ),
                        flow.stack,
                    ),
                };
                let system = &tuple.0;
                let method = &tuple.1.method;
                let span = tuple.1.step;
                let count = tuple.1.count;
                repeat(program, inner_flow, system, method, span, count)?;
                Ok(())
            })();
            match attempt {
                Err(
                    failure,
                ) if !(program.signal.is_return(&failure)
                    && program.return_target == Pair::simulate) => {
                    return Err(failure);
                }
                _ => {}
            }
            Ok(())
        }

        #[inline]
        pub(super) fn repeat(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            method: &Method,
            span: f64,
            mut left: i64,
        ) -> Outcome<()> {
            while left != 0 {
                step(program, flow, method, system, span)?;
                left = rt::sub(left, 1, "3-simulation.aml:76:95")?;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn perform(
            program: &mut Program,
            flow: &Flow,
            bodies: &List<RecordMassNamePosition>,
            run: &RecordCountMethodStep,
        ) -> Outcome<()> {
            let system = System::make(program, bodies)?;
            let other_text = Scenario::methodName(&run.method);
            let text = Table::signed(
                &basis_Real::signed(
                    run.step,
                    &rt::placed(
                        basis::general(program, basis_Real::magnitude(run.step), 12),
                        "3-simulation.aml:85:36",
                    )?,
                ),
            );
            program
                .io
                .print(
                    &[
                        &Str::join(
                            &List::from([
                                other_text,
                                Str::new(": "),
                                Str::from_int(run.count),
                                Str::new(" steps of "),
                                text,
                                Str::new("\n"),
                            ]),
                        ),
                    ],
                )?;
            simulate(program, flow, &(system.clone(), run.clone()))?;
            report(program, &system)?;
            program.io.print(&[b"\n"])?;
            Ok(())
        }

        pub(super) fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
            // 3-simulation.aml:91:12: advised entry of `Simulation.main`
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::main, Argument::Unread), flow.stack),
            };
            let attempt: Outcome<()> = (|| {
                let record = Scenario::read(program, &Instream::Input(0))?;
                basis_List::app_perform(program, inner_flow, &record.bodies, &record.runs)
            })();
            if let Err(failure) = attempt {
                match program.caught(&failure) {
                    Some(Exn::Malformed(record)) => {
                        rt::placed(
                            basis_TextIO::output(
                                program,
                                &Outstream::Output(2),
                                &Str::concat(
                                    &[
                                        b"line ",
                                        &Str::from_int(record.line),
                                        b": ",
                                        &record.reason,
                                        b"\n",
                                    ],
                                ),
                            ),
                            "3-simulation.aml:95:8",
                        )?;
                        rt::placed(
                            basis_OS_Process::exit(program, Status::Status(1)),
                            "3-simulation.aml:96:8",
                        )?;
                    }
                    _ => return Err(failure),
                }
            }
            // 4-profiler.aml:56:5: after advice
            Profiler::report(program)?;
            Ok(())
        }
    }

    mod System {
        use super::*;

        #[inline]
        pub(super) fn make(
            program: &mut Program,
            all: &List<RecordMassNamePosition>,
        ) -> Outcome<RecordClockMassesNames> {
            let list = basis_List::map_select_name(all, List::NIL);
            let elements = rt::placed(
                    basis::fromList_string(program, &list),
                    "1-system.aml:56:14",
                )?
                .freeze();
            let list = basis_List::map_select_mass(all, List::NIL);
            let other_elements = rt::placed(
                    basis::fromList_real(program, &list),
                    "1-system.aml:57:15",
                )?
                .freeze();
            let elements_3 = rt::placed(
                basis::fromList_real_real(
                    program,
                    &basis_List::map_select_position(all, List::NIL),
                ),
                "1-system.aml:58:18",
            )?;
            let elements_4 = rt::placed(
                basis::fromList_real_real(
                    program,
                    &basis_List::map_select_velocity(all, List::NIL),
                ),
                "1-system.aml:59:19",
            )?;
            Ok(RecordClockMassesNames {
                clock: Ref::new(0.0),
                masses: other_elements,
                names: elements,
                positions: elements_3,
                velocities: elements_4,
            })
        }

        #[inline]
        pub(super) fn count(system: &RecordClockMassesNames) -> i64 {
            rt::vector_size(&system.names)
        }

        #[inline]
        pub(super) fn name(
            program: &mut Program,
            system: &RecordClockMassesNames,
            i: i64,
        ) -> Outcome<Str> {
            rt::placed(basis_Vector::sub_string(program, &system.names, i), "1-system.aml:63:30")
        }

        #[inline]
        pub(super) fn mass(
            program: &mut Program,
            system: &RecordClockMassesNames,
            i: i64,
        ) -> Outcome<f64> {
            rt::placed(basis_Vector::sub_real(program, &system.masses, i), "1-system.aml:64:30")
        }

        #[inline]
        pub(super) fn position(
            program: &mut Program,
            system: &RecordClockMassesNames,
            i: i64,
        ) -> Outcome<RecordXY> {
            rt::placed(basis_Array::sub(program, &system.positions, i), "1-system.aml:65:34")
        }

        #[inline]
        pub(super) fn time(system: &RecordClockMassesNames) -> f64 {
            system.clock.get()
        }

        #[inline]
        pub(super) fn bodies(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<List<RecordMassNamePosition>> {
            rt::placed(
                basis_List::tabulate_fn_in_bodies(program, count(system), system),
                "1-system.aml:69:5",
            )
        }

        #[inline]
        pub(super) fn foldPairs_pull(
            program: &mut Program,
            visit: &RecordClockMassesNames,
            other_visit: &rt::Array<RecordXY>,
            system: &RecordClockMassesNames,
        ) -> Outcome<()> {
            go_pull(program, visit, other_visit, system, 0, 1)
        }

        #[inline]
        pub(super) fn foldPairs_sooner(
            program: &mut Program,
            visit: &RecordClockMassesNames,
            start_: &RecordFirstSecondTime,
            system: &RecordClockMassesNames,
        ) -> Outcome<RecordFirstSecondTime> {
            go_sooner(program, visit, system, 0, 1, start_.clone())
        }

        #[inline]
        pub(super) fn foldPairs_potential(
            program: &mut Program,
            visit: &RecordClockMassesNames,
            start_: f64,
            system: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            go_potential(program, visit, system, 0, 1, start_)
        }

        #[inline]
        pub(super) fn go_pull(
            program: &mut Program,
            system: &RecordClockMassesNames,
            accelerations: &rt::Array<RecordXY>,
            system_2: &RecordClockMassesNames,
            mut i: i64,
            mut j: i64,
        ) -> Outcome<()> {
            while i < count(system_2) {
                if j >= count(system_2) {
                    (i, j) = (
                        rt::add(i, 1, "1-system.aml:78:46")?,
                        rt::add(i, 2, "1-system.aml:78:53")?,
                    );
                } else {
                    let number = rt::add(j, 1, "1-system.aml:80:20")?;
                    let line = Plane::sub(
                        position(program, system_2, j)?,
                        position(program, system_2, i)?,
                    );
                    pull(program, system, accelerations, i, j, line)?;
                    j = number;
                }
            }
            Ok(())
        }

        #[inline]
        pub(super) fn go_sooner(
            program: &mut Program,
            system: &RecordClockMassesNames,
            system_2: &RecordClockMassesNames,
            mut i: i64,
            mut j: i64,
            mut sum: RecordFirstSecondTime,
        ) -> Outcome<RecordFirstSecondTime> {
            while i < count(system_2) {
                if j >= count(system_2) {
                    (i, j) = (
                        rt::add(i, 1, "1-system.aml:78:46")?,
                        rt::add(i, 2, "1-system.aml:78:53")?,
                    );
                } else {
                    let next_j = rt::add(j, 1, "1-system.aml:80:20")?;
                    let line = Plane::sub(
                        position(program, system_2, j)?,
                        position(program, system_2, i)?,
                    );
                    (j, sum) = (next_j, sooner(program, system, i, j, line, &sum)?);
                }
            }
            Ok(sum)
        }

        #[inline]
        pub(super) fn go_potential(
            program: &mut Program,
            system: &RecordClockMassesNames,
            system_2: &RecordClockMassesNames,
            mut i: i64,
            mut j: i64,
            mut sum: f64,
        ) -> Outcome<f64> {
            while i < count(system_2) {
                if j >= count(system_2) {
                    (i, j) = (
                        rt::add(i, 1, "1-system.aml:78:46")?,
                        rt::add(i, 2, "1-system.aml:78:53")?,
                    );
                } else {
                    let next_j = rt::add(j, 1, "1-system.aml:80:20")?;
                    let line = Plane::sub(
                        position(program, system_2, j)?,
                        position(program, system_2, i)?,
                    );
                    (j, sum) = (next_j, potential(program, system, i, j, line, sum)?);
                }
            }
            Ok(sum)
        }

        #[inline]
        pub(super) fn energy(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            let start_ = basis_List::foldl_kinetic(0.0, &bodies(program, system)?);
            foldPairs_potential(program, system, start_, system)
        }

        #[inline]
        pub(super) fn kinetic(record: &RecordMassNamePosition, sum: f64) -> f64 {
            sum + 0.5 * record.mass * Plane::dot(record.velocity, record.velocity)
        }

        #[inline]
        pub(super) fn potential(
            program: &mut Program,
            system: &RecordClockMassesNames,
            i: i64,
            j: i64,
            line: RecordXY,
            sum: f64,
        ) -> Outcome<f64> {
            Ok(sum - mass(program, system, i)? * mass(program, system, j)? / Plane::norm(line))
        }

        #[inline]
        pub(super) fn momentum(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<RecordXY> {
            Ok(basis_List::foldl_fn_in_momentum(program.Plane_zero, &bodies(program, system)?))
        }

        #[inline]
        pub(super) fn angularMomentum(
            program: &mut Program,
            system: &RecordClockMassesNames,
        ) -> Outcome<f64> {
            Ok(basis_List::foldl_fn_in_angularMomentum(0.0, &bodies(program, system)?))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn tightest(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
        ) -> Outcome<RecordFirstSecondTime> {
            // 1-system.aml:103:12: advised entry of `System.tightest`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::tightest, callers)?;
            // 4-profiler.aml:51:5: before advice
            Profiler::work(program, &Pair::tightest, system, callers)?;
            foldPairs_sooner(
                program,
                system,
                &RecordFirstSecondTime {
                    first: Str::new(""),
                    second: Str::new(""),
                    time: 1.0 / 0.0,
                },
                system,
            )
        }

        #[inline]
        pub(super) fn sooner(
            program: &mut Program,
            system: &RecordClockMassesNames,
            i: i64,
            j: i64,
            line: RecordXY,
            best: &RecordFirstSecondTime,
        ) -> Outcome<RecordFirstSecondTime> {
            let r = Plane::norm(line);
            let time = f64::sqrt(
                r * r * r / (mass(program, system, i)? + mass(program, system, j)?),
            );
            if time < best.time {
                Ok(RecordFirstSecondTime {
                    first: name(program, system, i)?,
                    second: name(program, system, j)?,
                    time,
                })
            } else {
                Ok(best.clone())
            }
        }

        #[inline]
        pub(super) fn nudge(
            program: &mut Program,
            values: &rt::Array<RecordXY>,
            i: i64,
            k: f64,
            direction: RecordXY,
        ) -> Outcome<()> {
            let x = Plane::add(
                rt::placed(basis_Array::sub(program, values, i), "1-system.aml:119:41")?,
                Plane::scale(k, direction),
            );
            rt::placed(basis_Array::update(program, values, i, x), "1-system.aml:119:5")
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn gravity(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
        ) -> Outcome<rt::Array<RecordXY>> {
            // 1-system.aml:122:12: advised entry of `System.gravity`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::gravity, callers)?;
            // 4-profiler.aml:51:5: before advice
            Profiler::work(program, &Pair::gravity, system, callers)?;
            let accelerations = rt::placed(
                basis::array_real_real(program, count(system), program.Plane_zero),
                "1-system.aml:124:27",
            )?;
            foldPairs_pull(program, system, &accelerations, system)?;
            // 5-checker.aml:69:5: after advice
            Checker::finite(program, &accelerations, callers)?;
            Ok(accelerations)
        }

        #[inline]
        pub(super) fn pull(
            program: &mut Program,
            system: &RecordClockMassesNames,
            accelerations: &rt::Array<RecordXY>,
            i: i64,
            j: i64,
            line: RecordXY,
        ) -> Outcome<()> {
            let r = Plane::norm(line);
            let strength: f64 = 1.0 / (r * r * r);
            let k = strength * mass(program, system, j)?;
            nudge(program, accelerations, i, k, line)?;
            let k = -strength * mass(program, system, i)?;
            nudge(program, accelerations, j, k, line)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn drift(
            program: &mut Program,
            flow: &Flow,
            record: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 1-system.aml:138:12: advised entry of `System.drift`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::drift, callers)?;
            rt::placed(
                basis_Array::from_fn_in_drift(
                    program,
                    &record.positions,
                    span,
                    &record.velocities,
                    0,
                ),
                "1-system.aml:139:6",
            )?;
            record.clock.set(record.clock.get() + span);
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn kick(
            program: &mut Program,
            flow: &Flow,
            system: &RecordClockMassesNames,
            span: f64,
        ) -> Outcome<()> {
            // 1-system.aml:142:12: advised entry of `System.kick`
            let callers = flow.stack;
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &Pair::kick, callers)?;
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::kick, Argument::Unread), flow.stack),
            };
            let s = gravity(program, inner_flow, system)?;
            rt::placed(
                basis_Array::from_fn_in_kick(program, system, span, &s, 0),
                "1-system.aml:143:5",
            )?;
            Ok(())
        }
    }

    mod Table {
        use super::*;

        #[inline]
        pub(super) fn signed(text: &Str) -> Str {
            let list = text.explode();
            Str::implode(&basis_List::map_fn_in_signed(list, List::NIL))
        }

        #[inline]
        pub(super) fn fixed(program: &mut Program, digits: i64, x: f64) -> Outcome<Str> {
            let closure = rt::placed(
                basis_Real::fmt(program, &Realfmt::FIX(Some(digits))),
                "3-simulation.aml:31:32",
            )?;
            Ok(
                signed(
                    &rt::placed(
                        super::call_real_to_string(program, &closure, x),
                        "3-simulation.aml:31:32",
                    )?,
                ),
            )
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            heading: &Str,
            cells: List<Str>,
        ) -> Outcome<()> {
            let list = List::cons(
                Str::new("  "),
                List::cons(
                    Str::concat(
                        &[
                            heading,
                            &rt::placed(
                                basis_StringCvt::padding(program, b' ', 20, heading),
                                "3-simulation.aml:34:28",
                            )?,
                        ],
                    ),
                    basis_List::map_padLeft(program, b' ', 10, cells, List::NIL)?,
                ),
            );
            program.io.print(&[&Str::join(&list), b"\n"])?;
            Ok(())
        }
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn base(radix: &Radix) -> i64 {
            match radix {
                Radix::BIN => 2,
                Radix::OCT => 8,
                Radix::DEC => 10,
                Radix::HEX => 16,
            }
        }

        #[inline]
        pub(super) fn fits(text: &Str, ignoresCase: bool, c: u8, i: i64) -> Outcome<bool> {
            let byte = if ignoresCase { toLower(c)? } else { c };
            Ok(byte == text.at(i))
        }

        #[inline]
        pub(super) fn from_getItem(
            text: &Str,
            ignoresCase: bool,
            mut i: i64,
            mut source: StringSlice,
        ) -> Outcome<Option<StringSlice>> {
            while i != text.size() {
                match rt::placed(
                    basis_CharVectorSlice::getItem(source),
                    "2-scenario.aml:35:19",
                )? {
                    Some(tuple) => {
                        let c = tuple.0;
                        let rest = tuple.1;
                        if !fits(text, ignoresCase, c, i)? {
                            return Ok(None);
                        }
                        (i, source) = (rt::add(i, 1, "")?, rest);
                    }
                    None => return Ok(None),
                }
            }
            Ok(Some(source))
        }

        #[inline]
        pub(super) fn from_getItem_2(
            text: &Str,
            ignoresCase: bool,
            mut i: i64,
            mut source: StringSlice,
        ) -> Outcome<Option<StringSlice>> {
            while i != text.size() {
                match rt::placed(
                    basis_CharVectorSlice::getItem(source),
                    "2-scenario.aml:35:19",
                )? {
                    Some(tuple) => {
                        let c = tuple.0;
                        let rest = tuple.1;
                        if !fits(text, ignoresCase, c, i)? {
                            return Ok(None);
                        }
                        (i, source) = (rt::add(i, 1, "")?, rest);
                    }
                    None => return Ok(None),
                }
            }
            Ok(Some(source))
        }

        #[inline]
        pub(super) fn decimal(
            program: &mut Program,
            x: f64,
            precision: i64,
        ) -> Outcome<(Str, i64)> {
            let text = rt::real_as_scientific(x, precision);
            let at = marker(program, &text, rt::sub(text.size(), 1, "")?)?;
            let isNegative = basis_String::sub(program, &text, rt::add(at, 1, "")?)? == b'-';
            let power = basis_List::foldl_add(
                0,
                &basis_String::extract(program, &text, at, None)?.explode(),
            )?;
            let fraction = if at > 1 {
                basis_String::substring(program, &text, 2, rt::sub(at, 2, "")?)?
            } else {
                Str::new("")
            };
            let other_text = Str::concat(
                &[&basis_String::substring(program, &text, 0, 1)?, &fraction],
            );
            let number = if isNegative { rt::neg(power, "")? } else { power };
            Ok((other_text, number))
        }

        #[inline]
        pub(super) fn array_real(
            program: &mut Program,
            n: i64,
            x: f64,
        ) -> Outcome<rt::Array<f64>> {
            if !(0..=2147483647).contains(&n) {
                raise(program, Exn::Size, "")
            } else {
                rt::Array::filled(n, x)
            }
        }

        #[inline]
        pub(super) fn array_string(
            program: &mut Program,
            n: i64,
            x: &Str,
        ) -> Outcome<rt::Array<Str>> {
            if !(0..=2147483647).contains(&n) {
                raise(program, Exn::Size, "")
            } else {
                rt::Array::filled(n, x.clone())
            }
        }

        #[inline]
        pub(super) fn array_real_real(
            program: &mut Program,
            n: i64,
            x: RecordXY,
        ) -> Outcome<rt::Array<RecordXY>> {
            if !(0..=2147483647).contains(&n) {
                raise(program, Exn::Size, "")
            } else {
                rt::Array::filled(n, x)
            }
        }

        #[inline]
        pub(super) fn marker(program: &mut Program, text: &Str, mut i: i64) -> Outcome<i64> {
            while basis_String::sub(program, text, i)? != b'e' {
                i = rt::sub(i, 1, "")?;
            }
            Ok(i)
        }

        #[inline]
        pub(super) fn occursAt(part: &Str, s: &Str, start_: i64) -> Outcome<bool> {
            let condition = start_ >= 0 && part.size() <= rt::sub(s.size(), start_, "")?;
            Ok(condition && from(part, s, start_, 0)?)
        }

        #[inline]
        pub(super) fn from(part: &Str, s: &Str, start_: i64, mut i: i64) -> Outcome<bool> {
            while i != part.size() {
                if part.at(i) != s.at(rt::add(start_, i, "")?) {
                    return Ok(false);
                }
                i = rt::add(i, 1, "")?;
            }
            Ok(true)
        }

        #[inline]
        pub(super) fn digit_getItem(
            base: i64,
            source: StringSlice,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            match rt::placed(basis_CharVectorSlice::getItem(source), "2-scenario.aml:35:19")? {
                Some(tuple) => {
                    let c = tuple.0;
                    let rest = tuple.1;
                    let value = if c.is_ascii_digit() {
                        rt::sub(i64::from(c), i64::from(b'0'), "")?
                    } else if toLower(c)? >= b'a' {
                        rt::add(rt::sub(i64::from(toLower(c)?), i64::from(b'a'), "")?, 10, "")?
                    } else {
                        base
                    };
                    if value < base { Ok(Some((value, rest))) } else { Ok(None) }
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn digit_getItem_2(
            base: i64,
            source: StringSlice,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            match rt::placed(basis_CharVectorSlice::getItem(source), "2-scenario.aml:35:19")? {
                Some(tuple) => {
                    let c = tuple.0;
                    let rest = tuple.1;
                    let value = if c.is_ascii_digit() {
                        rt::sub(i64::from(c), i64::from(b'0'), "")?
                    } else if toLower(c)? >= b'a' {
                        rt::add(rt::sub(i64::from(toLower(c)?), i64::from(b'a'), "")?, 10, "")?
                    } else {
                        base
                    };
                    if value < base { Ok(Some((value, rest))) } else { Ok(None) }
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn add(c: u8, n: i64) -> Outcome<i64> {
            if c.is_ascii_digit() {
                rt::sub(rt::add(rt::mul(n, 10, "")?, i64::from(c), "")?, i64::from(b'0'), "")
            } else {
                Ok(n)
            }
        }

        #[inline]
        pub(super) fn isSpace(c: u8) -> bool {
            c == b' ' || (b'\t'..=b'\r').contains(&c)
        }

        #[inline]
        pub(super) fn toLower(c: u8) -> Outcome<u8> {
            if c.is_ascii_uppercase() {
                Ok(Str::byte(rt::add(i64::from(c), 32, "")?))
            } else {
                Ok(c)
            }
        }

        #[inline]
        pub(super) fn fromList_real(
            program: &mut Program,
            list: &List<f64>,
        ) -> Outcome<rt::Array<f64>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(Cons(first, _)) => {
                    let cells = array_real(program, list.size(), *first)?;
                    fill_real(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fromList_string(
            program: &mut Program,
            list: &List<Str>,
        ) -> Outcome<rt::Array<Str>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(Cons(first, _)) => {
                    let cells = array_string(program, list.size(), first)?;
                    fill_string(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fromList_real_real(
            program: &mut Program,
            list: &List<RecordXY>,
        ) -> Outcome<rt::Array<RecordXY>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(Cons(first, _)) => {
                    let cells = array_real_real(program, list.size(), *first)?;
                    fill_real_real(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fill_real(
            cells: &rt::Array<f64>,
            mut i: i64,
            mut list: &List<f64>,
        ) -> Outcome<rt::Array<f64>> {
            while let Some(Cons(x, rest)) = list.split() {
                cells.set(i, *x);
                (i, list) = (rt::add(i, 1, "")?, rest);
            }
            Ok(cells.clone())
        }

        #[inline]
        pub(super) fn fill_string(
            cells: &rt::Array<Str>,
            mut i: i64,
            mut list: &List<Str>,
        ) -> Outcome<rt::Array<Str>> {
            while let Some(Cons(x, rest)) = list.split() {
                cells.set(i, x.clone());
                (i, list) = (rt::add(i, 1, "")?, rest);
            }
            Ok(cells.clone())
        }

        #[inline]
        pub(super) fn fill_real_real(
            cells: &rt::Array<RecordXY>,
            mut i: i64,
            mut list: &List<RecordXY>,
        ) -> Outcome<rt::Array<RecordXY>> {
            while let Some(Cons(x, rest)) = list.split() {
                cells.set(i, *x);
                (i, list) = (rt::add(i, 1, "")?, rest);
            }
            Ok(cells.clone())
        }

        #[inline]
        pub(super) fn withExponent(
            program: &mut Program,
            digits: &Str,
            power: i64,
        ) -> Outcome<Str> {
            let other_text = basis_String::substring(program, digits, 0, 1)?;
            let text = if digits.size() > 1 { Str::new(".") } else { Str::new("") };
            Ok(
                Str::concat(
                    &[
                        &other_text,
                        &text,
                        &basis_String::extract(program, digits, 1, None)?,
                        b"E",
                        &Str::from_int(power),
                    ],
                ),
            )
        }

        #[inline]
        pub(super) fn general(program: &mut Program, x: f64, precision: i64) -> Outcome<Str> {
            let (all, power) = decimal(program, x, rt::sub(precision, 1, "")?)?;
            let n = needed(program, &all, all.size())?;
            let digits = basis_String::substring(program, &all, 0, n)?;
            if power < -6 || power >= precision {
                withExponent(program, &digits, power)
            } else if power < 0 {
                let count = rt::sub(-1, power, "")?;
                Ok(
                    Str::concat(
                        &[
                            b"0.",
                            &Str::concat(
                                &[
                                    &basis_StringCvt::padding(
                                        program,
                                        b'0',
                                        count,
                                        &Str::new(""),
                                    )?,
                                    b"",
                                ],
                            ),
                            &digits,
                        ],
                    ),
                )
            } else if digits.size() <= rt::add(power, 1, "")? {
                let count = rt::sub(rt::add(power, 1, "")?, digits.size(), "")?;
                Ok(
                    Str::concat(
                        &[
                            &digits,
                            &Str::concat(
                                &[
                                    &basis_StringCvt::padding(
                                        program,
                                        b'0',
                                        count,
                                        &Str::new(""),
                                    )?,
                                    b"",
                                ],
                            ),
                            b".0",
                        ],
                    ),
                )
            } else {
                Ok(
                    Str::concat(
                        &[
                            &basis_String::substring(
                                program,
                                &digits,
                                0,
                                rt::add(power, 1, "")?,
                            )?,
                            b".",
                            &basis_String::extract(
                                program,
                                &digits,
                                rt::add(power, 1, "")?,
                                None,
                            )?,
                        ],
                    ),
                )
            }
        }

        #[inline]
        pub(super) fn gather_add_getItem(
            base: i64,
            most: i64,
            base_2: i64,
            isNegative: bool,
            mut total: i64,
            mut count: i64,
            mut source: StringSlice,
        ) -> Outcome<(i64, i64, StringSlice)> {
            loop {
                let option: Option<(i64, StringSlice)> = if count == most {
                    None
                } else {
                    digit_getItem_2(base, source.clone())?
                };
                match option {
                    Some(tuple) => {
                        let value = tuple.0;
                        let rest = tuple.1;
                        (total, count, source) = (
                            basis_Int::add(base_2, isNegative, total, value)?,
                            rt::add(count, 1, "")?,
                            rest,
                        );
                    }
                    None => return Ok((total, count, source)),
                }
            }
        }

        #[inline]
        pub(super) fn gather_add_getItem_2(
            base: i64,
            most: i64,
            mut total: i64,
            mut count: i64,
            mut source: StringSlice,
        ) -> Outcome<(i64, i64, StringSlice)> {
            loop {
                let option: Option<(i64, StringSlice)> = if count == most {
                    None
                } else {
                    digit_getItem(base, source.clone())?
                };
                match option {
                    Some(tuple) => {
                        let value = tuple.0;
                        let rest = tuple.1;
                        (total, count, source) = (
                            basis_IEEEReal::add(total, value)?,
                            rt::add(count, 1, "")?,
                            rest,
                        );
                    }
                    None => return Ok((total, count, source)),
                }
            }
        }

        #[inline]
        pub(super) fn gather_fn_in_run_getItem(
            base: i64,
            most: i64,
            mut total: List<i64>,
            mut count: i64,
            mut source: StringSlice,
        ) -> Outcome<(List<i64>, i64, StringSlice)> {
            loop {
                let option: Option<(i64, StringSlice)> = if count == most {
                    None
                } else {
                    digit_getItem(base, source.clone())?
                };
                match option {
                    Some(tuple) => {
                        let value = tuple.0;
                        let rest = tuple.1;
                        (total, count, source) = (
                            List::cons(value, total),
                            rt::add(count, 1, "")?,
                            rest,
                        );
                    }
                    None => return Ok((total, count, source)),
                }
            }
        }

        #[inline]
        pub(super) fn needed(program: &mut Program, all: &Str, mut n: i64) -> Outcome<i64> {
            loop {
                let condition = n > 1
                    && basis_String::sub(program, all, rt::sub(n, 1, "")?)? == b'0';
                if !condition {
                    return Ok(n);
                }
                n = rt::sub(n, 1, "")?;
            }
        }

        pub(super) fn number_add_getItem(
            program: &Program,
            mut list: &List<Str>,
            add: i64,
            other_add: bool,
            zero: i64,
            base: i64,
            source: StringSlice,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            program.stack.check("")?;
            while let Some(Cons(prefix, others)) = list.split() {
                let prefixed: Option<(i64, StringSlice)> = match from_getItem_2(
                    prefix,
                    false,
                    0,
                    source.clone(),
                )? {
                    Some(rest) => {
                        number_add_getItem(
                            program,
                            &List::NIL,
                            add,
                            other_add,
                            zero,
                            base,
                            rest,
                        )?
                    }
                    None => None,
                };
                if basis_Option::isSome_int_string_slice(&prefixed) {
                    return Ok(prefixed);
                }
                list = others;
            }
            let tuple = gather_add_getItem(base, 2147483647, add, other_add, zero, 0, source)?;
            if tuple.1 == 0 {
                Ok(None)
            } else {
                let total = tuple.0;
                let rest = tuple.2;
                Ok(Some((total, rest)))
            }
        }

        pub(super) fn number_add_getItem_2(
            program: &Program,
            mut list: &List<Str>,
            zero: i64,
            base: i64,
            source: StringSlice,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            program.stack.check("")?;
            while let Some(Cons(prefix, others)) = list.split() {
                let prefixed: Option<(i64, StringSlice)> = match from_getItem(
                    prefix,
                    false,
                    0,
                    source.clone(),
                )? {
                    Some(rest) => number_add_getItem_2(program, &List::NIL, zero, base, rest)?,
                    None => None,
                };
                if basis_Option::isSome_int_string_slice(&prefixed) {
                    return Ok(prefixed);
                }
                list = others;
            }
            let tuple = gather_add_getItem_2(base, 2147483647, zero, 0, source)?;
            if tuple.1 == 0 {
                Ok(None)
            } else {
                let total = tuple.0;
                let rest = tuple.2;
                Ok(Some((total, rest)))
            }
        }

        #[inline]
        pub(super) fn sign_getItem(source: StringSlice) -> Outcome<(bool, StringSlice)> {
            let option = rt::placed(
                basis_CharVectorSlice::getItem(source.clone()),
                "2-scenario.aml:35:19",
            )?;
            'next_1: {
                let Some(tuple) = &option else { break 'next_1 };
                match tuple.0 {
                    b'+' => {
                        let rest = &tuple.1;
                        return Ok((false, rest.clone()));
                    }
                    b'~' => {
                        let rest = &tuple.1;
                        return Ok((true, rest.clone()));
                    }
                    b'-' => {
                        let rest = &tuple.1;
                        return Ok((true, rest.clone()));
                    }
                    _ => break 'next_1,
                }
            }
            Ok((false, source))
        }

        #[inline]
        pub(super) fn sign_getItem_2(source: StringSlice) -> Outcome<(bool, StringSlice)> {
            let option = rt::placed(
                basis_CharVectorSlice::getItem(source.clone()),
                "2-scenario.aml:35:19",
            )?;
            'next_1: {
                let Some(tuple) = &option else { break 'next_1 };
                match tuple.0 {
                    b'+' => {
                        let rest = &tuple.1;
                        return Ok((false, rest.clone()));
                    }
                    b'~' => {
                        let rest = &tuple.1;
                        return Ok((true, rest.clone()));
                    }
                    b'-' => {
                        let rest = &tuple.1;
                        return Ok((true, rest.clone()));
                    }
                    _ => break 'next_1,
                }
            }
            Ok((false, source))
        }

        #[inline]
        pub(super) fn decimal_getItem(source: StringSlice) -> Outcome<TupleListNumberOption> {
            let (whole, rest) = run_getItem(source)?;
            let option = basis_Option::map_run_getItem(
                &from_getItem(&Str::new("."), true, 0, rest.clone())?,
            )?;
            'next_1: {
                match &option {
                    Some(tuple) => {
                        match tuple.0.split() {
                            Some(_) => {
                                let fraction = &tuple.0;
                                let rest = &tuple.1;
                                return Ok(Some((whole, fraction.clone(), rest.clone())));
                            }
                            _ => {
                                match whole.split() {
                                    None => return Ok(None),
                                    _ => break 'next_1,
                                }
                            }
                        }
                    }
                    _ => {
                        match whole.split() {
                            None => return Ok(None),
                            _ => break 'next_1,
                        }
                    }
                }
            }
            Ok(Some((whole, List::NIL, rest)))
        }

        #[inline]
        pub(super) fn run_getItem(source: StringSlice) -> Outcome<(List<i64>, StringSlice)> {
            let start_: List<i64> = List::NIL;
            let (done, _, rest) = gather_fn_in_run_getItem(10, 2147483647, start_, 0, source)?;
            Ok((done.reversed(), rest))
        }
    }

    mod basis_Array {
        use super::*;

        #[inline]
        pub(super) fn update(
            program: &mut Program,
            a: &rt::Array<RecordXY>,
            i: i64,
            x: RecordXY,
        ) -> Outcome<()> {
            if i < 0 || i >= a.size() {
                return raise(program, Exn::Subscript, "");
            } else {
                a.set(i, x);
            }
            Ok(())
        }

        #[inline]
        pub(super) fn sub(
            program: &mut Program,
            s: &rt::Array<RecordXY>,
            i: i64,
        ) -> Outcome<RecordXY> {
            if i < 0 || i >= s.size() { raise(program, Exn::Subscript, "") } else { Ok(s.at(i)) }
        }

        #[inline]
        pub(super) fn from_fn_in_kick(
            program: &mut Program,
            system: &RecordClockMassesNames,
            span: f64,
            s: &rt::Array<RecordXY>,
            mut i: i64,
        ) -> Outcome<()> {
            while i < s.size() {
                let acceleration = s.at(i);
                System::nudge(program, &system.velocities, i, span, acceleration)?;
                i = rt::add(i, 1, "")?;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn from_fn_in_drift(
            program: &mut Program,
            positions: &rt::Array<RecordXY>,
            span: f64,
            s: &rt::Array<RecordXY>,
            mut i: i64,
        ) -> Outcome<()> {
            while i < s.size() {
                let velocity = s.at(i);
                System::nudge(program, positions, i, span, velocity)?;
                i = rt::add(i, 1, "")?;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn from_o_is_finite(s: &rt::Array<RecordXY>, mut i: i64) -> Outcome<bool> {
            while i != s.size() {
                let x = s.at(i);
                if !f64::is_finite(Plane::norm(x)) {
                    return Ok(false);
                }
                i = rt::add(i, 1, "")?;
            }
            Ok(true)
        }
    }

    mod basis_CharVectorSlice {
        use super::*;

        #[inline]
        pub(super) fn vector(string_slice: &StringSlice) -> Str {
            let StringSlice::Slice(fields) = string_slice;
            let (s, start_, count) = &**fields;
            s.slice(*start_, *count)
        }

        #[inline]
        pub(super) fn sub(program: &mut Program, s: &StringSlice, i: i64) -> Outcome<u8> {
            if i < 0 || i >= length(s) { raise(program, Exn::Subscript, "") } else { at(s, i) }
        }

        #[inline]
        pub(super) fn isEmpty(string_slice: &StringSlice) -> bool {
            let StringSlice::Slice(fields) = string_slice;
            let (_, _, count) = &**fields;
            *count == 0
        }

        #[inline]
        pub(super) fn subslice(
            program: &mut Program,
            string_slice: StringSlice,
            i: i64,
            wanted: Option<i64>,
        ) -> Outcome<StringSlice> {
            let StringSlice::Slice(fields) = &string_slice;
            let (_, _, count) = &**fields;
            let count = *count;
            if i < 0 || i > count {
                raise(program, Exn::Subscript, "")
            } else {
                match wanted {
                    None => {
                        let StringSlice::Slice(cell) = string_slice;
                        let (whole, start_, count) = cell.take();
                        Ok(
                            StringSlice::Slice(
                                Shared::new((
                                    whole,
                                    rt::add(start_, i, "")?,
                                    rt::sub(count, i, "")?,
                                )),
                            ),
                        )
                    }
                    Some(n) => {
                        if n < 0 || n > rt::sub(count, i, "")? {
                            raise(program, Exn::Subscript, "")
                        } else {
                            let StringSlice::Slice(cell) = string_slice;
                            let (whole, start_, _) = cell.take();
                            Ok(
                                StringSlice::Slice(
                                    Shared::new((whole, rt::add(start_, i, "")?, n)),
                                ),
                            )
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn getItem(string_slice: StringSlice) -> Outcome<Option<(u8, StringSlice)>> {
            let StringSlice::Slice(fields) = &string_slice;
            let (_, _, count) = &**fields;
            if *count == 0 {
                Ok(None)
            } else {
                let StringSlice::Slice(cell) = string_slice;
                let (whole, start_, count) = cell.take();
                Ok(
                    Some((
                        whole.at(start_),
                        StringSlice::Slice(
                            Shared::new((
                                whole.clone(),
                                rt::add(start_, 1, "")?,
                                rt::sub(count, 1, "")?,
                            )),
                        ),
                    )),
                )
            }
        }

        #[inline]
        pub(super) fn at(string_slice: &StringSlice, i: i64) -> Outcome<u8> {
            let StringSlice::Slice(fields) = string_slice;
            let (whole, start_, _) = &**fields;
            Ok(whole.at(rt::add(*start_, i, "")?))
        }

        #[inline]
        pub(super) fn length(string_slice: &StringSlice) -> i64 {
            let StringSlice::Slice(fields) = string_slice;
            let (_, _, count) = &**fields;
            *count
        }
    }

    mod basis_IEEEReal {
        use super::*;

        #[inline]
        pub(super) fn toString(record: &RecordClassDigitsExp) -> Str {
            let text = if record.sign { Str::new("~") } else { Str::new("") };
            let other_text = match record.class {
                FloatClass::NAN => Str::new("nan"),
                FloatClass::INF => Str::new("inf"),
                FloatClass::ZERO => Str::new("0.0"),
                _ => {
                    let third_text = Str::join(
                        &basis_List::map_inttostring_2(&record.digits, List::NIL),
                    );
                    let other_text = if record.exp == 0 {
                        Str::new("")
                    } else {
                        Str::concat(&[b"E", &Str::from_int(record.exp)])
                    };
                    Str::concat(&[b"0.", &third_text, &other_text])
                }
            };
            Str::concat(&[&text, &other_text])
        }

        #[inline]
        pub(super) fn withoutZeros(mut digits: &List<i64>) -> List<i64> {
            loop {
                match digits.split() {
                    Some(Cons(0, rest)) => digits = rest,
                    Some(_) => return digits.clone(),
                    _ => return digits.clone(),
                }
            }
        }

        #[inline]
        pub(super) fn exponent_getItem(
            program: &Program,
            source: StringSlice,
        ) -> Outcome<(i64, StringSlice)> {
            let start_ = basis_Option::map_sign_getItem(
                &basis::from_getItem(&Str::new("e"), true, 0, source.clone())?,
            )?;
            Ok(
                basis_Option::getOpt_int_string_slice(
                    &basis_Option::mapPartial_signed_getItem(program, &start_)?,
                    &(0, source),
                ),
            )
        }

        #[inline]
        pub(super) fn add(n: i64, digit: i64) -> Outcome<i64> {
            if n > 99999999999999999i64 {
                Ok(n)
            } else {
                rt::add(rt::mul(n, 10, "")?, digit, "")
            }
        }

        #[inline]
        pub(super) fn scan_getItem(
            program: &Program,
            source: StringSlice,
        ) -> Outcome<Option<(RecordClassDigitsExp, StringSlice)>> {
            let (sign, start_) = basis::sign_getItem(
                basis_StringCvt::dropl_isSpace_getItem(source)?,
            )?;
            match basis::decimal_getItem(start_.clone())? {
                None => {
                    named_getItem(
                        sign,
                        start_,
                        &List::from([
                            (Str::new("infinity"), FloatClass::INF),
                            (Str::new("inf"), FloatClass::INF),
                            (Str::new("nan"), FloatClass::NAN),
                        ]),
                    )
                }
                Some(tuple) => {
                    let whole = tuple.0;
                    let fraction = tuple.1;
                    let rest = tuple.2;
                    let (scale, rest) = exponent_getItem(program, rest)?;
                    let significant = withoutZeros(&whole.followed_by(fraction.clone()));
                    let exp = rt::sub(
                        rt::add(scale, significant.size(), "")?,
                        fraction.size(),
                        "",
                    )?;
                    let digits = withoutZeros(&significant.reversed()).reversed();
                    match digits.split() {
                        None => {
                            let class = FloatClass::ZERO;
                            Ok(
                                Some((
                                    RecordClassDigitsExp {
                                        class,
                                        digits: List::NIL,
                                        exp: 0,
                                        sign,
                                    },
                                    rest,
                                )),
                            )
                        }
                        _ => {
                            Ok(
                                Some((
                                    RecordClassDigitsExp {
                                        class: FloatClass::NORMAL,
                                        digits,
                                        exp,
                                        sign,
                                    },
                                    rest,
                                )),
                            )
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn named_getItem(
            sign: bool,
            start_: StringSlice,
            mut list: &List<(Str, FloatClass)>,
        ) -> Outcome<Option<(RecordClassDigitsExp, StringSlice)>> {
            while let Some(Cons(tuple, others)) = list.split() {
                let name = &tuple.0;
                let class = &tuple.1;
                match basis::from_getItem(name, true, 0, start_.clone())? {
                    Some(rest) => {
                        return Ok(
                            Some((
                                RecordClassDigitsExp {
                                    class: class.clone(),
                                    digits: List::NIL,
                                    exp: 0,
                                    sign,
                                },
                                rest,
                            )),
                        );
                    }
                    None => list = others,
                }
            }
            Ok(None)
        }
    }

    mod basis_Int {
        use super::*;

        #[inline]
        pub(super) fn scan_getItem(
            program: &Program,
            radix: &Radix,
            source: StringSlice,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            let base_2 = basis::base(radix);
            let (isNegative, start_) = basis::sign_getItem_2(
                basis_StringCvt::dropl_isSpace_getItem_2(source)?,
            )?;
            let list: List<Str> = if base_2 == 16 {
                List::from([Str::new("0x"), Str::new("0X")])
            } else {
                List::NIL
            };
            basis::number_add_getItem(program, &list, base_2, isNegative, 0, base_2, start_)
        }

        #[inline]
        pub(super) fn add(base: i64, isNegative: bool, n: i64, digit: i64) -> Outcome<i64> {
            let other_number = rt::mul(n, base, "")?;
            let number = if isNegative { rt::neg(digit, "")? } else { digit };
            rt::add(other_number, number, "")
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn foldl_add(mut total: i64, mut list: &List<u8>) -> Outcome<i64> {
            while let Some(Cons(x, rest)) = list.split() {
                (total, list) = (basis::add(*x, total)?, rest);
            }
            Ok(total)
        }

        #[inline]
        pub(super) fn foldl_kinetic(
            mut total: f64,
            mut list: &List<RecordMassNamePosition>,
        ) -> f64 {
            while let Some(Cons(x, rest)) = list.split() {
                (total, list) = (System::kinetic(x, total), rest);
            }
            total
        }

        #[inline]
        pub(super) fn foldl_fn_in_momentum(
            mut total: RecordXY,
            mut list: &List<RecordMassNamePosition>,
        ) -> RecordXY {
            while let Some(Cons(x, rest)) = list.split() {
                (total, list) = (Plane::add(total, Plane::scale(x.mass, x.velocity)), rest);
            }
            total
        }

        #[inline]
        pub(super) fn foldl_fn_in_total_speed(
            mut total: f64,
            mut list: &List<RecordMassNamePosition>,
        ) -> f64 {
            while let Some(Cons(x, rest)) = list.split() {
                (total, list) = (total + x.mass * Checker::speed(x), rest);
            }
            total
        }

        #[inline]
        pub(super) fn foldl_fn_in_angularMomentum(
            mut total: f64,
            mut list: &List<RecordMassNamePosition>,
        ) -> f64 {
            while let Some(Cons(x, rest)) = list.split() {
                (total, list) = (total + x.mass * Plane::cross(x.position, x.velocity), rest);
            }
            total
        }

        #[inline]
        pub(super) fn foldl_fn_in_total_fn_in_laws(
            mut total: f64,
            mut list: &List<RecordMassNamePosition>,
        ) -> f64 {
            while let Some(Cons(x, rest)) = list.split() {
                let number: f64 = x.mass * (0.5 * Checker::speed(x) * Checker::speed(x));
                (total, list) = (total + number, rest);
            }
            total
        }

        #[inline]
        pub(super) fn foldl_fn_in_total_fn_in_laws_2(
            mut total: f64,
            mut list: &List<RecordMassNamePosition>,
        ) -> f64 {
            while let Some(Cons(x, rest)) = list.split() {
                let next_total = total + x.mass * (Plane::norm(x.position) * Checker::speed(x));
                (total, list) = (next_total, rest);
            }
            total
        }

        pub(super) fn app_row(
            program: &mut Program,
            mut list: &List<RecordCalleeCallerCalls>,
        ) -> Outcome<()> {
            while let Some(Cons(x, rest)) = list.split() {
                Profiler::row(program, x)?;
                list = rest;
            }
            Ok(())
        }

        pub(super) fn app_perform(
            program: &mut Program,
            flow: &Flow,
            f: &List<RecordMassNamePosition>,
            mut list: &List<RecordCountMethodStep>,
        ) -> Outcome<()> {
            while let Some(Cons(x, rest)) = list.split() {
                Simulation::perform(program, flow, f, x)?;
                list = rest;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn app_describe(
            program: &mut Program,
            f: &RecordMassNamePosition,
            mut list: &List<RecordMassNamePosition>,
        ) -> Outcome<()> {
            while let Some(Cons(x, rest)) = list.split() {
                Simulation::describe(program, f, x)?;
                list = rest;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn map_fixed(
            program: &mut Program,
            f: i64,
            mut list: &List<f64>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Table::fixed(program, f, *x)?, done));
            }
            Ok(done.reversed())
        }

        #[inline]
        pub(super) fn map_padLeft(
            program: &mut Program,
            c: u8,
            width: i64,
            mut list: List<Str>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            while list.split().is_some() {
                let (x, rest) = list.uncons();
                (list, done) = (
                    rest,
                    List::cons(
                        Str::concat(
                            &[
                                &rt::placed(
                                    basis_StringCvt::padding(program, c, width, &x),
                                    "3-simulation.aml:35:28",
                                )?,
                                &x,
                            ],
                        ),
                        done,
                    ),
                );
            }
            Ok(done.reversed())
        }

        #[inline]
        pub(super) fn map_inttostring(mut list: &List<i64>, mut done: List<Str>) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Str::from_int(*x), done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_inttostring_2(mut list: &List<i64>, mut done: List<Str>) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Str::from_int(*x), done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_select_mass(
            mut list: &List<RecordMassNamePosition>,
            mut done: List<f64>,
        ) -> List<f64> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(x.mass, done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_select_name(
            mut list: &List<RecordMassNamePosition>,
            mut done: List<Str>,
        ) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(x.name.clone(), done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_fn_in_signed(mut list: List<u8>, mut done: List<u8>) -> List<u8> {
            while list.split().is_some() {
                let (x, rest) = list.uncons();
                let byte = if x == b'~' { b'-' } else { x };
                (list, done) = (rest, List::cons(byte, done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_o_inttostring(
            mut list: &List<Ref<i64>>,
            mut done: List<Str>,
        ) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Str::from_int(x.get()), done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_select_position(
            mut list: &List<RecordMassNamePosition>,
            mut done: List<RecordXY>,
        ) -> List<RecordXY> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(x.position, done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_select_velocity(
            mut list: &List<RecordMassNamePosition>,
            mut done: List<RecordXY>,
        ) -> List<RecordXY> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(x.velocity, done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn map_fn_in_digitValues(
            mut list: &List<u8>,
            mut done: List<i64>,
        ) -> Outcome<List<i64>> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (
                    rest,
                    List::cons(rt::sub(i64::from(*x), i64::from(b'0'), "")?, done),
                );
            }
            Ok(done.reversed())
        }

        #[inline]
        pub(super) fn map_fn_in_fromDecimal(mut list: List<u8>, mut done: List<u8>) -> List<u8> {
            while list.split().is_some() {
                let (x, rest) = list.uncons();
                let byte = if x == b'~' { b'-' } else { x };
                (list, done) = (rest, List::cons(byte, done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn gather_holds(
            program: &mut Program,
            keeps: &RecordClockMassesNames,
            mut list: &List<RecordErrorNameTolerance>,
            mut kept: List<RecordErrorNameTolerance>,
        ) -> Outcome<List<RecordErrorNameTolerance>> {
            while let Some(Cons(x, rest)) = list.split() {
                let next_kept = if Checker::holds(program, keeps, x)? {
                    List::cons(x.clone(), kept)
                } else {
                    kept.clone()
                };
                (list, kept) = (rest, next_kept);
            }
            Ok(kept.reversed())
        }

        #[inline]
        pub(super) fn gather_fn_in_tokens(
            mut list: &List<Str>,
            mut kept: List<Str>,
        ) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                let next_kept = if !x.is_empty() {
                    List::cons(x.clone(), kept)
                } else {
                    kept.clone()
                };
                (list, kept) = (rest, next_kept);
            }
            kept.reversed()
        }

        #[inline]
        pub(super) fn find_fn_in_method(word: &Str, mut list: &List<Method>) -> Option<Method> {
            while let Some(Cons(x, rest)) = list.split() {
                if Scenario::methodName(x) == *word {
                    return Some(x.clone());
                }
                list = rest;
            }
            None
        }

        #[inline]
        pub(super) fn find_fn_in_account(
            callee: &Str,
            caller: &Str,
            mut list: &List<RecordCalleeCallerCalls>,
        ) -> Option<RecordCalleeCallerCalls> {
            while let Some(Cons(x, rest)) = list.split() {
                if x.callee == *callee && x.caller == *caller {
                    return Some(x.clone());
                }
                list = rest;
            }
            None
        }

        #[inline]
        pub(super) fn exists_fn_in_fromDecimal(mut list: &List<i64>) -> bool {
            while let Some(Cons(x, rest)) = list.split() {
                if !(0..=9).contains(x) {
                    return true;
                }
                list = rest;
            }
            false
        }

        #[inline]
        pub(super) fn tabulate_fn_in_bodies(
            program: &mut Program,
            n: i64,
            f: &RecordClockMassesNames,
        ) -> Outcome<List<RecordMassNamePosition>> {
            if n < 0 {
                raise(program, Exn::Size, "")
            } else {
                gather_fn_in_bodies(program, n, f, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn tabulate_fn_in_padding(
            program: &mut Program,
            n: i64,
            f: u8,
        ) -> Outcome<List<u8>> {
            if n < 0 {
                raise(program, Exn::Size, "")
            } else {
                gather_fn_in_padding(n, f, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather_fn_in_bodies(
            program: &mut Program,
            n: i64,
            system: &RecordClockMassesNames,
            mut i: i64,
            mut done: List<RecordMassNamePosition>,
        ) -> Outcome<List<RecordMassNamePosition>> {
            while i != n {
                let number = rt::add(i, 1, "")?;
                let text = System::name(program, system, i)?;
                (i, done) = (
                    number,
                    List::cons(
                        RecordMassNamePosition {
                            mass: System::mass(program, system, i)?,
                            name: text,
                            position: System::position(program, system, i)?,
                            velocity: rt::placed(
                                basis_Array::sub(program, &system.velocities, i),
                                "1-system.aml:71:52",
                            )?,
                        },
                        done,
                    ),
                );
            }
            Ok(done.reversed())
        }

        #[inline]
        pub(super) fn gather_fn_in_padding(
            n: i64,
            c: u8,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            while i != n {
                (i, done) = (rt::add(i, 1, "")?, List::cons(c, done));
            }
            Ok(done.reversed())
        }
    }

    mod basis_OS {
        use super::*;

        #[inline]
        pub(super) fn failure(program: &Program) -> Exn {
            let tuple = program.system.last_failure();
            if tuple.1 == 0 {
                let message = tuple.0;
                Exn::SysErr(Shared::new((message, None)))
            } else {
                let message = tuple.0;
                let code = tuple.1;
                Exn::SysErr(Shared::new((message, Some(Syserror::Code(code)))))
            }
        }
    }

    mod basis_OS_Process {
        use super::*;

        pub(super) fn exit(program: &Program, mut status: Status) -> Outcome<()> {
            loop {
                let Status::Status(code) = status;
                program.system.exit(&program.io, code)?;
                status = Status::Status(code);
            }
        }
    }

    mod basis_Option {
        use super::*;

        #[inline]
        pub(super) fn getOpt_int(option: Option<i64>, default: i64) -> i64 {
            match option {
                Some(x) => x,
                None => default,
            }
        }

        #[inline]
        pub(super) fn getOpt_int_string_slice(
            option: &Option<(i64, StringSlice)>,
            default: &(i64, StringSlice),
        ) -> (i64, StringSlice) {
            match option {
                Some(x) => x.clone(),
                None => default.clone(),
            }
        }

        #[inline]
        pub(super) fn isSome_char(option: Option<u8>) -> bool {
            option.is_some()
        }

        #[inline]
        pub(super) fn isSome_int_string_slice(option: &Option<(i64, StringSlice)>) -> bool {
            option.is_some()
        }

        #[inline]
        pub(super) fn valOf(program: &mut Program, option: Option<f64>) -> Outcome<f64> {
            match option {
                Some(x) => Ok(x),
                None => raise(program, Exn::Option, ""),
            }
        }

        #[inline]
        pub(super) fn app_abandon(
            program: &mut Program,
            option: &Option<RecordClockMassesNames>,
        ) -> Outcome<()> {
            if let Some(x) = option {
                Checker::abandon(program, x)?;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn app_fn_in_conserved(
            program: &mut Program,
            option: &Option<RecordClockMassesNames>,
        ) -> Outcome<()> {
            if let Some(x) = option {
                let list = program.Checker_unbroken.clone();
                program.Checker_unbroken = basis_List::gather_holds(
                    program,
                    x,
                    &list,
                    List::NIL,
                )?;
            }
            Ok(())
        }

        #[inline]
        pub(super) fn map_fn_in_go(
            program: &mut Program,
            line: i64,
            option: &Option<Str>,
        ) -> Outcome<Option<Entry>> {
            match option {
                Some(x) => Ok(Some(Scenario::parse(program, line, x)?)),
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_fn_in_scan(
            program: &mut Program,
            option: &Option<(RecordClassDigitsExp, StringSlice)>,
        ) -> Outcome<Option<(f64, StringSlice)>> {
            match option {
                Some(x) => {
                    let decimal = &x.0;
                    let rest = &x.1;
                    Ok(Some((valOf(program, basis_Real::fromDecimal(decimal))?, rest.clone())))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_run_getItem(
            option: &Option<StringSlice>,
        ) -> Outcome<Option<(List<i64>, StringSlice)>> {
            match option {
                Some(x) => Ok(Some(basis::run_getItem(x.clone())?)),
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_fn_in_signed(
            isNegative: bool,
            option: &Option<(i64, StringSlice)>,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            match option {
                Some(x) => {
                    let n = x.0;
                    let rest = &x.1;
                    let number = if isNegative { rt::neg(n, "")? } else { n };
                    Ok(Some((number, rest.clone())))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_sign_getItem(
            option: &Option<StringSlice>,
        ) -> Outcome<Option<(bool, StringSlice)>> {
            match option {
                Some(x) => Ok(Some(basis::sign_getItem(x.clone())?)),
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn mapPartial_signed_getItem(
            program: &Program,
            option: &Option<(bool, StringSlice)>,
        ) -> Outcome<Option<(i64, StringSlice)>> {
            match option {
                Some(x) => {
                    let isNegative = x.0;
                    let start_ = &x.1;
                    map_fn_in_signed(
                        isNegative,
                        &basis::number_add_getItem_2(program, &List::NIL, 0, 10, start_.clone())?,
                    )
                }
                None => Ok(None),
            }
        }
    }

    mod basis_Real {
        use super::*;

        #[inline]
        pub(super) fn class(x: f64) -> FloatClass {
            if f64::is_finite(x) && f64::abs(x) >= 2.2250738585072014e-308 {
                FloatClass::NORMAL
            } else if x == 0.0 {
                FloatClass::ZERO
            } else if f64::is_finite(x) {
                FloatClass::SUBNORMAL
            } else if f64::is_nan(x) {
                FloatClass::NAN
            } else {
                FloatClass::INF
            }
        }

        #[inline]
        pub(super) fn toDecimal(program: &mut Program, x: f64) -> Outcome<RecordClassDigitsExp> {
            let (digits, power): (Str, i64) = if f64::is_finite(x) && x != 0.0 {
                basis::decimal(program, f64::abs(x), -1)?
            } else {
                (Str::new(""), -1)
            };
            let float_class = class(x);
            let condition = f64::is_sign_negative(x);
            let list = digits.explode();
            Ok(RecordClassDigitsExp {
                class: float_class,
                digits: basis_List::map_fn_in_digitValues(&list, List::NIL)?,
                exp: rt::add(power, 1, "")?,
                sign: condition,
            })
        }

        #[inline]
        pub(super) fn fromDecimal(record: &RecordClassDigitsExp) -> Option<f64> {
            let s = Str::from_int(record.exp);
            let list = s.explode();
            let power = Str::implode(&basis_List::map_fn_in_fromDecimal(list, List::NIL));
            match record.class {
                FloatClass::ZERO => signed_2(record.sign, 0.0),
                FloatClass::INF => signed_2(record.sign, 1.0 / 0.0),
                FloatClass::NAN => signed_2(record.sign, 1.0 / 0.0 * 0.0),
                _ => {
                    if basis_List::exists_fn_in_fromDecimal(&record.digits) {
                        None
                    } else {
                        let x = rt::real_from_text(
                            &Str::concat(
                                &[
                                    b"0.",
                                    &Str::join(
                                        &basis_List::map_inttostring(&record.digits, List::NIL),
                                    ),
                                    b"0e",
                                    &power,
                                ],
                            ),
                        );
                        signed_2(record.sign, x)
                    }
                }
            }
        }

        #[inline]
        pub(super) fn signed_2(sign: bool, x: f64) -> Option<f64> {
            let number: f64 = if sign { -1.0 } else { 1.0 };
            Some(f64::copysign(x, number))
        }

        #[inline]
        pub(super) fn signed(x: f64, digits: &Str) -> Str {
            if f64::is_nan(x) {
                Str::new("nan")
            } else {
                let text = if f64::is_sign_negative(x) { Str::new("~") } else { Str::new("") };
                let other_text = if f64::is_finite(x) {
                    digits.clone()
                } else {
                    Str::new("inf")
                };
                Str::concat(&[&text, &other_text])
            }
        }

        #[inline]
        pub(super) fn magnitude(x: f64) -> f64 {
            if f64::is_finite(x) { f64::abs(x) } else { 0.0 }
        }

        #[inline]
        pub(super) fn checked(program: &mut Program, least: i64, n: i64) -> Outcome<i64> {
            if n < least || n > 2147483647 { raise(program, Exn::Size, "") } else { Ok(n) }
        }

        #[inline]
        pub(super) fn scientific(program: &mut Program, precision: i64, x: f64) -> Outcome<Str> {
            let tuple = basis::decimal(program, magnitude(x), precision)?;
            Ok(signed(x, &basis::withExponent(program, &tuple.0, tuple.1)?))
        }

        #[inline]
        pub(super) fn fmt(program: &mut Program, realfmt: &Realfmt) -> Outcome<FnRealToString> {
            match *realfmt {
                Realfmt::SCI(precision) => {
                    Ok(
                        FnRealToString::scientific(
                            checked(program, 0, basis_Option::getOpt_int(precision, 6))?,
                        ),
                    )
                }
                Realfmt::FIX(precision) => {
                    Ok(
                        FnRealToString::fixed(
                            checked(program, 0, basis_Option::getOpt_int(precision, 6))?,
                        ),
                    )
                }
                Realfmt::GEN(precision) => {
                    let precision = checked(
                        program,
                        1,
                        basis_Option::getOpt_int(precision, 12),
                    )?;
                    Ok(FnRealToString::fn_in_fmt(precision))
                }
                Realfmt::EXACT => Ok(FnRealToString::fn_in_fmt_2),
            }
        }

        #[inline]
        pub(super) fn fn_in_fmt_2(program: &mut Program, x: f64) -> Outcome<Str> {
            if f64::is_nan(x) {
                Ok(Str::new("nan"))
            } else {
                Ok(basis_IEEEReal::toString(&toDecimal(program, x)?))
            }
        }
    }

    mod basis_String {
        use super::*;

        #[inline]
        pub(super) fn sub(program: &mut Program, s: &Str, i: i64) -> Outcome<u8> {
            if i < 0 || i >= s.size() { raise(program, Exn::Subscript, "") } else { Ok(s.at(i)) }
        }

        #[inline]
        pub(super) fn substring(program: &mut Program, s: &Str, i: i64, n: i64) -> Outcome<Str> {
            let condition = i < 0 || n < 0 || n > rt::sub(s.size(), i, "")?;
            if condition { raise(program, Exn::Subscript, "") } else { Ok(s.slice(i, n)) }
        }

        #[inline]
        pub(super) fn extract(
            program: &mut Program,
            s: &Str,
            i: i64,
            option: Option<i64>,
        ) -> Outcome<Str> {
            match option {
                Some(n) => substring(program, s, i, n),
                None => {
                    if i < 0 {
                        raise(program, Exn::Subscript, "")
                    } else {
                        substring(program, s, i, rt::sub(s.size(), i, "")?)
                    }
                }
            }
        }

        #[inline]
        pub(super) fn scan_isSpace(
            s: &Str,
            mut start_: i64,
            mut i: i64,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            while i != s.size() {
                if basis::isSpace(s.at(i)) {
                    (start_, i, done) = (
                        rt::add(i, 1, "")?,
                        rt::add(i, 1, "")?,
                        List::cons(s.slice(start_, rt::sub(i, start_, "")?), done),
                    );
                } else {
                    i = rt::add(i, 1, "")?;
                }
            }
            Ok(List::cons(s.slice(start_, rt::sub(i, start_, "")?), done).reversed())
        }
    }

    mod basis_StringCvt {
        use super::*;

        #[inline]
        pub(super) fn padding(
            program: &mut Program,
            c: u8,
            width: i64,
            s: &Str,
        ) -> Outcome<Str> {
            if width <= s.size() {
                Ok(Str::new(""))
            } else if width > 2147483647 {
                raise(program, Exn::Size, "")
            } else {
                Ok(
                    Str::implode(
                        &basis_List::tabulate_fn_in_padding(
                            program,
                            rt::sub(width, s.size(), "")?,
                            c,
                        )?,
                    ),
                )
            }
        }

        #[inline]
        pub(super) fn dropl_isSpace_getItem(mut source: StringSlice) -> Outcome<StringSlice> {
            while let Some(tuple) = rt::placed(
                basis_CharVectorSlice::getItem(source.clone()),
                "2-scenario.aml:35:19",
            )? {
                let c = tuple.0;
                let rest = tuple.1;
                if !basis::isSpace(c) {
                    return Ok(source);
                }
                source = rest;
            }
            Ok(source)
        }

        #[inline]
        pub(super) fn dropl_isSpace_getItem_2(mut source: StringSlice) -> Outcome<StringSlice> {
            while let Some(tuple) = rt::placed(
                basis_CharVectorSlice::getItem(source.clone()),
                "2-scenario.aml:35:19",
            )? {
                let c = tuple.0;
                let rest = tuple.1;
                if !basis::isSpace(c) {
                    return Ok(source);
                }
                source = rest;
            }
            Ok(source)
        }
    }

    mod basis_Substring {
        use super::*;

        #[inline]
        pub(super) fn splitAt(
            program: &mut Program,
            whole: StringSlice,
            i: i64,
        ) -> Outcome<(StringSlice, StringSlice)> {
            Ok((
                basis_CharVectorSlice::subslice(program, whole.clone(), 0, Some(i))?,
                basis_CharVectorSlice::subslice(program, whole.clone(), i, None)?,
            ))
        }

        #[inline]
        pub(super) fn from_fn_in_words(
            program: &mut Program,
            whole: &StringSlice,
            mut i: i64,
        ) -> Outcome<i64> {
            loop {
                let condition = i < basis_CharVectorSlice::length(whole)
                    && {
                        let c = basis_CharVectorSlice::sub(program, whole, i)?;
                        c != b'#'
                    };
                if !condition {
                    return Ok(i);
                }
                i = rt::add(i, 1, "")?;
            }
        }
    }

    mod basis_TextIO {
        use super::*;

        pub(super) fn require(
            program: &mut Program,
            function: &Str,
            stream: i64,
            condition: bool,
        ) -> Outcome<()> {
            if !condition {
                if program.system.is_open(stream) {
                    let name = program.system.name_of(stream);
                    let exn = Exn::Io(
                        Shared::new(RecordCauseFunctionName {
                            cause: basis_OS::failure(program),
                            function: function.clone(),
                            name,
                        }),
                    );
                    return raise(program, exn, "");
                } else {
                    let exn = Exn::Io(
                        Shared::new(RecordCauseFunctionName {
                            cause: Exn::ClosedStream,
                            function: function.clone(),
                            name: program.system.name_of(stream),
                        }),
                    );
                    return raise(program, exn, "");
                }
            }
            Ok(())
        }

        #[inline]
        pub(super) fn ahead(
            program: &mut Program,
            function: &Str,
            stream: i64,
            offset: i64,
        ) -> Outcome<Option<u8>> {
            let code = program.system.peek(&program.io, stream, offset)?;
            match code {
                -1 => Ok(None),
                -2 => {
                    let name = program.system.name_of(stream);
                    let exn = Exn::Io(
                        Shared::new(RecordCauseFunctionName {
                            cause: basis_OS::failure(program),
                            function: function.clone(),
                            name,
                        }),
                    );
                    raise(program, exn, "")
                }
                _ => Ok(Some(Str::byte(code))),
            }
        }

        #[inline]
        pub(super) fn gather(
            program: &mut Program,
            function: &Str,
            stream: i64,
            most: i64,
            isLine: bool,
        ) -> Outcome<Str> {
            let pieces = more(program, function, stream, isLine, most, List::NIL)?;
            'next_1: {
                let Some(Cons(only, list)) = pieces.split() else { break 'next_1 };
                match list.split() {
                    None => return Ok(only.clone()),
                    _ => break 'next_1,
                }
            }
            Ok(Str::join(&pieces.reversed()))
        }

        #[inline]
        pub(super) fn more(
            program: &mut Program,
            function: &Str,
            stream: i64,
            isLine: bool,
            mut left: i64,
            mut pieces: List<Str>,
        ) -> Outcome<List<Str>> {
            loop {
                let condition = left == 0
                    || !basis_Option::isSome_char(ahead(program, function, stream, 0)?);
                if condition {
                    return Ok(pieces);
                }
                let piece = program.system.take(&program.io, stream, left, isLine)?;
                let other_condition = isLine
                    && basis::occursAt(
                        &Str::new("\n"),
                        &piece,
                        rt::sub(piece.size(), Str::new("\n").size(), "")?,
                    )?;
                if other_condition {
                    return Ok(List::cons(piece, pieces));
                }
                (left, pieces) = (
                    rt::sub(left, piece.size(), "")?,
                    List::cons(piece.clone(), pieces),
                );
            }
        }

        pub(super) fn output(
            program: &mut Program,
            outstream: &Outstream,
            text: &Str,
        ) -> Outcome<()> {
            let Outstream::Output(stream) = *outstream;
            let condition = program.system.write(&program.io, stream, text)?;
            require(program, &Str::new("output"), stream, condition)?;
            Ok(())
        }

        #[inline]
        pub(super) fn inputLine(
            program: &mut Program,
            instream: &Instream,
        ) -> Outcome<Option<Str>> {
            let Instream::Input(stream) = *instream;
            let line = gather(program, &Str::new("inputLine"), stream, 2147483647, true)?;
            if line.is_empty() {
                Ok(None)
            } else {
                let text = if basis::occursAt(
                    &Str::new("\n"),
                    &line,
                    rt::sub(line.size(), Str::new("\n").size(), "")?,
                )? {
                    line.clone()
                } else {
                    Str::concat(&[&line, b"\n"])
                };
                Ok(Some(text))
            }
        }
    }

    mod basis_Vector {
        use super::*;

        #[inline]
        pub(super) fn sub_real(program: &mut Program, s: &Rc<Vec<f64>>, i: i64) -> Outcome<f64> {
            if i < 0 || i >= rt::vector_size(s) {
                raise(program, Exn::Subscript, "")
            } else {
                Ok(rt::vector_at(s, i))
            }
        }

        #[inline]
        pub(super) fn sub_string(
            program: &mut Program,
            s: &Rc<Vec<Str>>,
            i: i64,
        ) -> Outcome<Str> {
            if i < 0 || i >= rt::vector_size(s) {
                raise(program, Exn::Subscript, "")
            } else {
                Ok(rt::vector_at(s, i))
            }
        }
    }

    type TupleListNumberOption = Option<(List<i64>, List<i64>, StringSlice)>;

    #[derive(Clone, PartialEq)]
    enum Method {
        Euler,
        Leapfrog,
        Adaptive,
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        step,
        euler,
        leapfrog,
        adaptive,
        drift,
        kick,
        gravity,
        tightest,
        main,
        simulate,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::step => "step",
                Pair::euler => "euler",
                Pair::leapfrog => "leapfrog",
                Pair::adaptive => "adaptive",
                Pair::drift => "drift",
                Pair::kick => "kick",
                Pair::gravity => "gravity",
                Pair::tightest => "tightest",
                Pair::main => "main",
                Pair::simulate => "simulate",
            }
        }
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        RealRefRealVectorStringVectorRealRealArr(
            Shared<(RecordClockMassesNames, RecordCountMethodStep)>,
        ),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum FnRealRefRealVectorStringVectorRealRealArrToReal {
        fn_in_laws(f64, f64),
        fn_in_laws_2(RecordXY, f64),
        fn_in_laws_3(f64, f64),
    }

    #[derive(Clone)]
    enum Instream {
        Input(i64),
    }

    #[derive(Clone)]
    enum Exn {
        Overflow,
        Malformed(Shared<RecordLineReason>),
        Io(Shared<RecordCauseFunctionName>),
        ClosedStream,
        Size,
        Subscript,
        SysErr(Shared<(Str, Option<Syserror>)>),
        Option,
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Overflow => "Overflow",
                Exn::Malformed(..) => "Malformed",
                Exn::Io(..) => "Io",
                Exn::ClosedStream => "ClosedStream",
                Exn::Size => "Size",
                Exn::Subscript => "Subscript",
                Exn::SysErr(..) => "SysErr",
                Exn::Option => "Option",
            }
        }
    }

    #[derive(Clone)]
    enum Outstream {
        Output(i64),
    }

    #[derive(Clone)]
    enum Status {
        Status(i64),
    }

    #[derive(Clone)]
    enum Entry {
        Blank_,
        Body(Shared<RecordMassNamePosition>),
        Run(RecordCountMethodStep),
    }

    #[derive(Clone)]
    enum Realfmt {
        SCI(Option<i64>),
        FIX(Option<i64>),
        GEN(Option<i64>),
        EXACT,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum FnRealToString {
        scientific(i64),
        fixed(i64),
        fn_in_fmt(i64),
        fn_in_fmt_2,
    }

    #[derive(Clone)]
    enum StringSlice {
        Slice(Shared<(Str, i64, i64)>),
    }

    #[derive(Clone)]
    enum Syserror {
        Code(i64),
    }

    #[derive(Clone, PartialEq)]
    enum FloatClass {
        NAN,
        INF,
        ZERO,
        NORMAL,
        SUBNORMAL,
    }

    #[derive(Clone, PartialEq)]
    enum Radix {
        BIN,
        OCT,
        DEC,
        HEX,
    }

    #[derive(Clone, Copy, PartialEq)]
    struct RecordXY {
        x: f64,
        y: f64,
    }

    #[derive(Clone, PartialEq)]
    struct RecordCalleeCallerCalls {
        callee: Str,
        caller: Str,
        calls: Ref<i64>,
        work: Ref<i64>,
    }

    #[derive(Clone, PartialEq)]
    struct RecordClockMassesNames {
        clock: Ref<f64>,
        masses: Rc<Vec<f64>>,
        names: Rc<Vec<Str>>,
        positions: rt::Array<RecordXY>,
        velocities: rt::Array<RecordXY>,
    }

    #[derive(Clone)]
    struct RecordErrorNameTolerance {
        error: FnRealRefRealVectorStringVectorRealRealArrToReal,
        name: Str,
        tolerance: f64,
    }

    #[derive(Clone, PartialEq)]
    struct RecordCountMethodStep {
        count: i64,
        method: Method,
        step: f64,
    }

    #[derive(Clone, PartialEq)]
    struct RecordMassNamePosition {
        mass: f64,
        name: Str,
        position: RecordXY,
        velocity: RecordXY,
    }

    #[derive(Clone, PartialEq)]
    struct RecordBodiesRuns {
        bodies: List<RecordMassNamePosition>,
        runs: List<RecordCountMethodStep>,
    }

    #[derive(Clone, PartialEq)]
    struct RecordLineReason {
        line: i64,
        reason: Str,
    }

    #[derive(Clone)]
    struct RecordCauseFunctionName {
        cause: Exn,
        function: Str,
        name: Str,
    }

    #[derive(Clone, Copy, PartialEq)]
    struct RecordAxisEccentricity {
        axis: f64,
        eccentricity: f64,
    }

    #[derive(Clone, PartialEq)]
    struct RecordClassDigitsExp {
        class: FloatClass,
        digits: List<i64>,
        exp: i64,
        sign: bool,
    }

    #[derive(Clone, PartialEq)]
    struct RecordFirstSecondTime {
        first: Str,
        second: Str,
        time: f64,
    }

    #[inline]
    fn raise<T>(program: &mut Program, exception: Exn, place: rt::Place) -> Outcome<T> {
        program.signal.send(Some(exception), place)
    }

    impl Program<'_> {
        #[inline]
        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.signal.exception.clone(),
                rt::ErrorKind::Overflow => Some(Exn::Overflow),
                _ => None,
            }
        }

        fn describe(exception: &Exn) -> rt::Error {
            match exception {
                Exn::Overflow => rt::Error::at(rt::ErrorKind::Overflow, ""),
                _ => {
                    rt::Error::raised(exception.name(), None)
                        .with_value(|| Some(rt::Sketch::sketch(exception)))
                }
            }
        }
    }

    impl rt::Sketch for Exn {
        fn sketch_to(&self, depth: usize) -> String {
            match self {
                Self::Overflow => "Overflow".into(),
                Self::Malformed(it) => rt::sketch_applied("Malformed", &**it, depth),
                Self::Io(it) => rt::sketch_applied("Io", &**it, depth),
                Self::ClosedStream => "ClosedStream".into(),
                Self::Size => "Size".into(),
                Self::Subscript => "Subscript".into(),
                Self::SysErr(it) => rt::sketch_applied("SysErr", &(&it.0, &it.1), depth),
                Self::Option => "Option".into(),
            }
        }
    }

    impl rt::Sketch for Syserror {
        fn sketch_to(&self, depth: usize) -> String {
            match self {
                Self::Code(field_0) => rt::sketch_applied("Code", field_0, depth),
            }
        }
    }

    impl rt::Sketch for RecordCauseFunctionName {
        fn sketch_to(&self, depth: usize) -> String {
            rt::sketch_record(
                &[
                    ("cause", &self.cause),
                    ("function", &self.function),
                    ("name", &self.name),
                ],
                depth,
            )
        }
    }

    impl rt::Sketch for RecordLineReason {
        fn sketch_to(&self, depth: usize) -> String {
            rt::sketch_record(&[("line", &self.line), ("reason", &self.reason)], depth)
        }
    }
}
