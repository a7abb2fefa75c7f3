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
#[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all)]
#[allow(unused_assignments, unused_comparisons, unused_imports)]
#[allow(bindings_with_variant_name, unused_mut, unused_variables)]
#[allow(unreachable_code, unreachable_patterns, unused_labels, unused_parens)]
mod weave_program {
    use ::std::{cell::Cell, rc::Rc};
    use ::weave_runtime::{self as rt, List, Outcome, Ref, Slot, Str, Text};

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
                REVISION >= 2,
                "this needs revision 2 of weave-runtime: update that crate",
            )
        }
    };

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        raised: Option<Exn>,
        system: rt::System,
        Plane_zero: Record_x_y,
        Integrator_resolution: f64,
        Integrator_shortest: f64,
        Profiler_accounts: List<Record_callee_caller_calls>,
        Profiler_watched: List<Pair>,
        Checker_unbroken: List<Record_error_name_tolerance>,
        return_target: Option<Pair>,
        returned: (),
    }

    // What is known of the join points under way.
    #[derive(Clone, Copy)]
    struct Flow<'t> {
        stack: &'t List<(Pair, Argument)>,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                raised: None,
                system: rt::System::default(),
                Plane_zero: Record_x_y { x: 0.0, y: 0.0 },
                Integrator_resolution: 0.0,
                Integrator_shortest: 0.0,
                Profiler_accounts: List::NIL,
                Profiler_watched: List::NIL,
                Checker_unbroken: List::NIL,
                return_target: None,
                returned: (),
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program, &Flow { stack: &List::NIL });
            let outcome = rt::concluded(program.system.finish(outcome));
            program
                .io
                .finish(outcome)
                .map_err(|error| {
                    error.with_value(|| program.raised.as_ref().map(rt::Sketch::sketch))
                })
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        program.Plane_zero = Record_x_y { x: 0.0, y: 0.0 };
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
        let calls: (List<Pair>, Advice) = (
            program.Profiler_watched.clone(),
            Advice::calls,
        );
        let visitors: List<Pair> = List::from([Pair::gravity, Pair::tightest]);
        let work: (List<Pair>, Advice) = (visitors, Advice::work);
        let report: (List<Pair>, Advice) = (List::from([Pair::main]), Advice::report);
        program.Checker_unbroken = List::NIL;
        let start_: (List<Pair>, Advice) = (List::from([Pair::simulate]), Advice::start);
        let conserved: (List<Pair>, Advice) = (
            List::from([Pair::step]),
            Advice::conserved,
        );
        let finite: (List<Pair>, Advice) = (List::from([Pair::gravity]), Advice::finite);
        Simulation::main(program, flow, ())?;
        Ok(())
    }

    #[inline]
    fn call_char_to_int(closure: &Fn_char_to_int, argument: u8) -> Outcome<i64> {
        match *closure {
            Fn_char_to_int::anonymous => basis_Real::anonymous_4(argument),
        }
    }

    #[inline]
    fn call_int_to_char(closure: &Fn_int_to_char, argument: i64) -> u8 {
        match *closure {
            Fn_int_to_char::anonymous(c) => basis_StringCvt::anonymous(c, argument),
        }
    }

    #[inline]
    fn call_char_to_bool(closure: &Fn_char_to_bool, argument: u8) -> bool {
        match *closure {
            Fn_char_to_bool::isSpace => isSpace_as_value(argument),
            Fn_char_to_bool::anonymous => Scenario::anonymous_3(argument),
            Fn_char_to_bool::isSpace_2 => basis::isSpace(argument),
        }
    }

    #[inline]
    fn call_char_to_char(closure: &Fn_char_to_char, argument: u8) -> u8 {
        match *closure {
            Fn_char_to_char::anonymous => Table::anonymous(argument),
            Fn_char_to_char::anonymous_2 => basis_Real::anonymous_5(argument),
        }
    }

    #[inline]
    fn call_real_to_bool(closure: &Fn_real_to_bool, argument: f64) -> bool {
        match *closure {
            Fn_real_to_bool::isFinite => isFinite_as_value(argument),
            Fn_real_to_bool::isFinite_2 => isFinite_as_value_2(argument),
            Fn_real_to_bool::anonymous => Scenario::anonymous_2(argument),
        }
    }

    #[inline]
    fn call_int_to_string(closure: &Fn_int_to_string, argument: i64) -> Str {
        match *closure {
            Fn_int_to_string::inttostring => inttostring_as_value(argument),
            Fn_int_to_string::inttostring_2 => inttostring_as_value_2(argument),
            Fn_int_to_string::inttostring_3 => inttostring_as_value_3(argument),
        }
    }

    #[inline]
    fn call_int_int_to_int(
        closure: &Fn_int_int_to_int,
        argument: (i64, i64),
    ) -> Outcome<i64> {
        match *closure {
            Fn_int_int_to_int::add(base, isNegative) => {
                basis_Int::add(base, isNegative, argument.0, argument.1)
            }
            Fn_int_int_to_int::add_2 => basis_IEEEReal::add(argument.0, argument.1),
        }
    }

    #[inline]
    fn call_int_ref_to_int(closure: &Fn_int_ref_to_int, argument: &Ref<i64>) -> i64 {
        match *closure {
            Fn_int_ref_to_int::deref => deref_as_value(argument),
        }
    }

    #[inline]
    fn call_string_to_bool(closure: &Fn_string_to_bool, argument: &Str) -> bool {
        match *closure {
            Fn_string_to_bool::anonymous => basis_String::anonymous(argument),
        }
    }

    #[inline]
    fn call_char_int_to_int(
        closure: &Fn_char_int_to_int,
        argument: (u8, i64),
    ) -> Outcome<i64> {
        match *closure {
            Fn_char_int_to_int::add => basis::add(argument.0, argument.1),
        }
    }

    #[inline]
    fn call_string_to_string(
        program: &mut Program,
        closure: &Fn_string_to_string,
        argument: &Str,
    ) -> Outcome<Str> {
        match *closure {
            Fn_string_to_string::padLeft(earlier, earlier_2) => {
                padLeft_as_value(program, earlier, earlier_2, argument)
            }
        }
    }

    #[inline]
    fn call_int_ref_to_string(
        closure: &Fn_int_ref_to_string,
        argument: &Ref<i64>,
    ) -> Str {
        match *closure {
            Fn_int_ref_to_string::o(ref earlier) => o_as_value_2(earlier, argument),
        }
    }

    #[inline]
    fn call_real_real_to_bool(
        closure: &Fn_real_real_to_bool,
        argument: Record_x_y,
    ) -> bool {
        match *closure {
            Fn_real_real_to_bool::o(ref earlier) => o_as_value(earlier, argument),
        }
    }

    #[inline]
    fn call_real_real_to_real(
        closure: &Fn_real_real_to_real,
        argument: Record_x_y,
    ) -> f64 {
        match *closure {
            Fn_real_real_to_real::norm => Plane::norm(argument),
        }
    }

    #[inline]
    fn call_int_real_real_to_unit(
        program: &mut Program,
        closure: &Fn_int_real_real_to_unit,
        argument: (i64, Record_x_y),
    ) -> Outcome<()> {
        match *closure {
            Fn_int_real_real_to_unit::anonymous(ref fields) => {
                let Fn_int_real_real_to_unit_anonymous(ref system, span) = **fields;
                System::anonymous_4(program, system, span, argument.0, argument.1)?;
            }
            Fn_int_real_real_to_unit::anonymous_2(ref positions, span_2) => {
                System::anonymous_5(program, positions, span_2, argument.0, argument.1)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_Scenario_method_to_bool(
        closure: &Fn_Scenario_method_to_bool,
        argument: &Scenario_method,
    ) -> bool {
        match *closure {
            Fn_Scenario_method_to_bool::anonymous(ref word) => {
                Scenario::anonymous_4(word, argument)
            }
        }
    }

    #[inline]
    fn call_int_list_int_to_int_list(
        closure: &Fn_int_list_int_to_int_list,
        argument: &(List<i64>, i64),
    ) -> List<i64> {
        match *closure {
            Fn_int_list_int_to_int_list::anonymous => {
                basis::anonymous(&argument.0, argument.1)
            }
        }
    }

    #[inline]
    fn call_string_to_Scenario_entry(
        program: &mut Program,
        closure: &Fn_string_to_Scenario_entry,
        argument: &Str,
    ) -> Outcome<Scenario_entry> {
        match *closure {
            Fn_string_to_Scenario_entry::anonymous(line) => {
                Scenario::anonymous(program, line, argument)
            }
        }
    }

    #[inline]
    fn call_int_Scenario_method_real_to_unit(
        program: &mut Program,
        flow: &Flow,
        closure: &Fn_int_Scenario_method_real_to_unit,
        argument: &Record_count_method_step,
    ) -> Outcome<()> {
        match *closure {
            Fn_int_Scenario_method_real_to_unit::perform(ref earlier) => {
                Simulation::perform(program, flow, earlier, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_slice_string_to_bool_slice_string(
        closure: &Fn_slice_string_to_bool_slice_string,
        argument: &slice_string,
    ) -> Outcome<(bool, slice_string)> {
        match *closure {
            Fn_slice_string_to_bool_slice_string::sign(ref earlier) => {
                basis::sign(earlier, argument)
            }
        }
    }

    #[inline]
    fn call_int_slice_string_to_int_slice_string(
        closure: &Fn_int_slice_string_to_int_slice_string,
        argument: &(i64, slice_string),
    ) -> Outcome<(i64, slice_string)> {
        match *closure {
            Fn_int_slice_string_to_int_slice_string::anonymous(isNegative) => {
                basis_IEEEReal::anonymous(isNegative, argument.0, &argument.1)
            }
        }
    }

    #[inline]
    fn call_slice_string_to_int_list_slice_string(
        closure: &Fn_slice_string_to_int_list_slice_string,
        argument: &slice_string,
    ) -> Outcome<(List<i64>, slice_string)> {
        match *closure {
            Fn_slice_string_to_int_list_slice_string::run(ref getc) => {
                basis::run(getc, argument)
            }
        }
    }

    #[inline]
    fn call_string_string_int_ref_int_ref_to_bool(
        closure: &Fn_string_string_int_ref_int_ref_to_bool,
        argument: &Record_callee_caller_calls,
    ) -> bool {
        match *closure {
            Fn_string_string_int_ref_int_ref_to_bool::anonymous(ref fields) => {
                let Fn_string_string_int_ref_int_ref_to_bool_anonymous(
                    ref callee,
                    ref caller,
                ) = **fields;
                Profiler::anonymous(callee, caller, argument)
            }
        }
    }

    #[inline]
    fn call_string_string_int_ref_int_ref_to_unit(
        program: &mut Program,
        closure: &Fn_string_string_int_ref_int_ref_to_unit,
        argument: &Record_callee_caller_calls,
    ) -> Outcome<()> {
        match *closure {
            Fn_string_string_int_ref_int_ref_to_unit::row => {
                Profiler::row(program, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_int_to_real_string_real_real_real_real(
        program: &mut Program,
        closure: &Fn_int_to_real_string_real_real_real_real,
        argument: i64,
    ) -> Outcome<Record_mass_name_position> {
        match *closure {
            Fn_int_to_real_string_real_real_real_real::anonymous(ref fields) => {
                let Fn_int_to_real_string_real_real_real_real_anonymous(ref system) = **fields;
                System::anonymous(program, system, argument)
            }
        }
    }

    #[inline]
    fn call_real_string_real_real_real_real_to_unit(
        program: &mut Program,
        closure: &Fn_real_string_real_real_real_real_to_unit,
        argument: &Record_mass_name_position,
    ) -> Outcome<()> {
        match *closure {
            Fn_real_string_real_real_real_real_to_unit::describe(ref fields) => {
                let Fn_real_string_real_real_real_real_to_unit_describe(ref earlier) = **fields;
                Simulation::describe(program, earlier, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_slice_string_to_char_slice_string_option(
        closure: &Fn_slice_string_to_char_slice_string_option,
        argument: &slice_string,
    ) -> Outcome<Option<(u8, slice_string)>> {
        match *closure {
            Fn_slice_string_to_char_slice_string_option::getItem => {
                getItem_as_value(argument)
            }
            Fn_slice_string_to_char_slice_string_option::getItem_2 => {
                getItem_as_value_2(argument)
            }
        }
    }

    #[inline]
    fn call_real_string_real_real_real_real_to_string(
        closure: &Fn_real_string_real_real_real_real_to_string,
        argument: &Record_mass_name_position,
    ) -> Str {
        match *closure {
            Fn_real_string_real_real_real_real_to_string::select_name => {
                select_name_as_value(argument)
            }
        }
    }

    #[inline]
    fn call_bool_slice_string_to_int_slice_string_option(
        program: &Program,
        closure: &Fn_bool_slice_string_to_int_slice_string_option,
        argument: &(bool, slice_string),
    ) -> Outcome<Option<(i64, slice_string)>> {
        match *closure {
            Fn_bool_slice_string_to_int_slice_string_option::signed(ref getc) => {
                basis_IEEEReal::signed(program, getc, argument.0, &argument.1)
            }
        }
    }

    #[inline]
    fn call_real_string_real_real_real_real_real_to_real(
        closure: &Fn_real_string_real_real_real_real_real_to_real,
        argument: &(Record_mass_name_position, f64),
    ) -> f64 {
        match *closure {
            Fn_real_string_real_real_real_real_real_to_real::kinetic => {
                System::kinetic(&argument.0, argument.1)
            }
            Fn_real_string_real_real_real_real_real_to_real::anonymous => {
                System::anonymous_3(&argument.0, argument.1)
            }
            Fn_real_string_real_real_real_real_real_to_real::anonymous_2(ref size) => {
                Checker::anonymous_7(size, &argument.0, argument.1)
            }
        }
    }

    #[inline]
    fn call_real_string_real_real_real_real_to_real_real(
        closure: &Fn_real_string_real_real_real_real_to_real_real,
        argument: &Record_mass_name_position,
    ) -> Record_x_y {
        match *closure {
            Fn_real_string_real_real_real_real_to_real_real::select_position => {
                select_position_as_value(argument)
            }
            Fn_real_string_real_real_real_real_to_real_real::select_velocity => {
                select_velocity_as_value(argument)
            }
        }
    }

    #[inline]
    fn call_Fn_real_ref_real_vector_string_vector_re_to_bool(
        program: &mut Program,
        closure: &Fn_Fn_real_ref_real_vector_string_vector_re_to_bool,
        argument: &Record_error_name_tolerance,
    ) -> Outcome<bool> {
        match *closure {
            Fn_Fn_real_ref_real_vector_string_vector_re_to_bool::holds(ref fields) => {
                let Fn_Fn_real_ref_real_vector_string_vector_re_to_bool_holds(
                    ref earlier,
                ) = **fields;
                Checker::holds(program, earlier, argument)
            }
        }
    }

    #[inline]
    fn call_real_ref_real_vector_string_vector_real__to_unit(
        program: &mut Program,
        closure: &Fn_real_ref_real_vector_string_vector_real__to_unit,
        argument: &Record_clock_masses_names,
    ) -> Outcome<()> {
        match *closure {
            Fn_real_ref_real_vector_string_vector_real__to_unit::anonymous => {
                Checker::anonymous(program, argument)?;
            }
            Fn_real_ref_real_vector_string_vector_real__to_unit::abandon => {
                Checker::abandon(program, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_real_string_real_real_real_real_real_rea_to_real_real(
        closure: &Fn_real_string_real_real_real_real_real_rea_to_real_real,
        argument: &(Record_mass_name_position, Record_x_y),
    ) -> Record_x_y {
        match *closure {
            Fn_real_string_real_real_real_real_real_rea_to_real_real::anonymous => {
                System::anonymous_2(&argument.0, argument.1)
            }
        }
    }

    #[inline]
    fn call_float_class_int_list_int_bool_slice_stri_to_real_slice_string(
        program: &mut Program,
        closure: &Fn_float_class_int_list_int_bool_slice_stri_to_real_slice_string,
        argument: &(Record_class_digits_exp, slice_string),
    ) -> Outcome<(f64, slice_string)> {
        match *closure {
            Fn_float_class_int_list_int_bool_slice_stri_to_real_slice_string::anonymous => {
                basis_Real::anonymous_3(program, &argument.0, &argument.1)
            }
        }
    }

    // A function that is passed as a value at 1-system.aml:56:35.
    #[inline]
    fn select_name_as_value(argument: &Record_mass_name_position) -> Str {
        argument.name.clone()
    }

    // A function that is passed as a value at 1-system.aml:57:36.
    #[inline]
    fn select_mass_as_value(argument: &Record_mass_name_position) -> f64 {
        argument.mass
    }

    // A function that is passed as a value at 1-system.aml:58:38.
    #[inline]
    fn select_position_as_value(argument: &Record_mass_name_position) -> Record_x_y {
        argument.position
    }

    // A function that is passed as a value at 1-system.aml:59:39.
    #[inline]
    fn select_velocity_as_value(argument: &Record_mass_name_position) -> Record_x_y {
        argument.velocity
    }

    #[inline]
    fn call_int_int_real_real_real_to_real(
        program: &mut Program,
        closure: &Fn_int_int_real_real_real_to_real,
        argument: (i64, i64, Record_x_y, f64),
    ) -> Outcome<f64> {
        match *closure {
            Fn_int_int_real_real_real_to_real::potential(ref fields) => {
                let Fn_int_int_real_real_real_to_real_potential(ref system) = **fields;
                System::potential(
                    program,
                    system,
                    argument.0,
                    argument.1,
                    argument.2,
                    argument.3,
                )
            }
        }
    }

    #[inline]
    fn call_int_int_real_real_unit_to_unit(
        program: &mut Program,
        closure: &Fn_int_int_real_real_unit_to_unit,
        argument: (i64, i64, Record_x_y, ()),
    ) -> Outcome<()> {
        match *closure {
            Fn_int_int_real_real_unit_to_unit::pull(ref fields) => {
                let Fn_int_int_real_real_unit_to_unit_pull(
                    ref system,
                    ref accelerations,
                ) = **fields;
                System::pull(
                    program,
                    system,
                    accelerations,
                    argument.0,
                    argument.1,
                    argument.2,
                    (),
                )?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_int_int_real_real_string_string_real_to_string_string_real(
        program: &mut Program,
        closure: &Fn_int_int_real_real_string_string_real_to_string_string_real,
        argument: &(i64, i64, Record_x_y, Record_first_second_time),
    ) -> Outcome<Record_first_second_time> {
        match *closure {
            Fn_int_int_real_real_string_string_real_to_string_string_real::sooner(
                ref fields,
            ) => {
                let Fn_int_int_real_real_string_string_real_to_string_string_real_sooner(
                    ref system,
                ) = **fields;
                System::sooner(
                    program,
                    system,
                    argument.0,
                    argument.1,
                    argument.2,
                    &argument.3,
                )
            }
        }
    }

    // A function that is passed as a value at 2-scenario.aml:25:19.
    #[inline]
    fn isSpace_as_value(argument: u8) -> bool {
        basis::isSpace(argument)
    }

    #[inline]
    fn call_slice_string_to_int_slice_string_option(
        program: &Program,
        closure: &Fn_slice_string_to_int_slice_string_option,
        argument: &slice_string,
    ) -> Outcome<Option<(i64, slice_string)>> {
        match *closure {
            Fn_slice_string_to_int_slice_string_option::scan(
                ref earlier,
                ref earlier_2,
            ) => scan_as_value_3(program, earlier, earlier_2, argument),
        }
    }

    #[inline]
    fn call_slice_string_to_real_slice_string_option(
        program: &mut Program,
        closure: &Fn_slice_string_to_real_slice_string_option,
        argument: &slice_string,
    ) -> Outcome<Option<(f64, slice_string)>> {
        match *closure {
            Fn_slice_string_to_real_slice_string_option::scan(ref earlier) => {
                scan_as_value(program, earlier, argument)
            }
            Fn_slice_string_to_real_slice_string_option::scan_2(ref earlier_2) => {
                scan_as_value_2(program, earlier_2, argument)
            }
        }
    }

    #[inline]
    fn call_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti(
        closure: &Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti,
        argument: &Fn_slice_string_to_char_slice_string_option,
    ) -> Fn_slice_string_to_int_slice_string_option {
        match *closure {
            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti::scan(
                ref earlier,
            ) => {
                Fn_slice_string_to_int_slice_string_option::scan(
                    earlier.clone(),
                    argument.clone(),
                )
            }
        }
    }

    #[inline]
    fn call_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt(
        closure: &Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt,
        argument: &Fn_slice_string_to_char_slice_string_option,
    ) -> Fn_slice_string_to_real_slice_string_option {
        match *closure {
            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt::scan => {
                Fn_slice_string_to_real_slice_string_option::scan(argument.clone())
            }
            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt::scan_2 => {
                Fn_slice_string_to_real_slice_string_option::scan_2(argument.clone())
            }
        }
    }

    // A function that is passed as a value at 2-scenario.aml:35:19.
    #[inline]
    fn getItem_as_value(argument: &slice_string) -> Outcome<Option<(u8, slice_string)>> {
        rt::placed(basis_CharVectorSlice::getItem(argument), "2-scenario.aml:35:19")
    }

    // A function that is passed as a value at 2-scenario.aml:35:19.
    #[inline]
    fn getItem_as_value_2(
        argument: &slice_string,
    ) -> Outcome<Option<(u8, slice_string)>> {
        rt::placed(basis_CharVectorSlice::getItem(argument), "2-scenario.aml:35:19")
    }

    #[inline]
    fn call_int_to_bool(closure: &Fn_int_to_bool, argument: i64) -> bool {
        match *closure {
            Fn_int_to_bool::anonymous => Scenario::anonymous_5(argument),
            Fn_int_to_bool::anonymous_2 => basis_Real::anonymous_6(argument),
        }
    }

    // A function that is passed as a value at 2-scenario.aml:40:39.
    #[inline]
    fn scan_as_value(
        program: &mut Program,
        argument: &Fn_slice_string_to_char_slice_string_option,
        argument_2: &slice_string,
    ) -> Outcome<Option<(f64, slice_string)>> {
        rt::placed(
            basis_Real::scan(program, argument, argument_2),
            "2-scenario.aml:40:39",
        )
    }

    // A function that is passed as a value at 2-scenario.aml:40:50.
    #[inline]
    fn isFinite_as_value_2(argument: f64) -> bool {
        basis_Real::isFinite(argument)
    }

    // A function that is passed as a value at 2-scenario.aml:41:50.
    #[inline]
    fn scan_as_value_2(
        program: &mut Program,
        argument: &Fn_slice_string_to_char_slice_string_option,
        argument_2: &slice_string,
    ) -> Outcome<Option<(f64, slice_string)>> {
        rt::placed(
            basis_Real::scan(program, argument, argument_2),
            "2-scenario.aml:41:50",
        )
    }

    // A function that is passed as a value at 2-scenario.aml:43:27.
    #[inline]
    fn scan_as_value_3(
        program: &Program,
        argument: &radix,
        argument_2: &Fn_slice_string_to_char_slice_string_option,
        argument_3: &slice_string,
    ) -> Outcome<Option<(i64, slice_string)>> {
        rt::placed(
            basis_Int::scan(program, argument, argument_2, argument_3),
            "2-scenario.aml:43:27",
        )
    }

    #[inline]
    fn call_string_to_real(
        program: &mut Program,
        closure: &Fn_string_to_real,
        argument: &Str,
    ) -> Outcome<f64> {
        match *closure {
            Fn_string_to_real::whole(ref fields) => {
                let Fn_string_to_real_whole(line, ref earlier) = **fields;
                Scenario::whole(
                    program,
                    line,
                    &earlier.0,
                    &earlier.1,
                    &earlier.2,
                    argument,
                )
            }
        }
    }

    // A function that is passed as a value at 3-simulation.aml:35:28.
    #[inline]
    fn padLeft_as_value(
        program: &mut Program,
        argument: u8,
        argument_2: i64,
        argument_3: &Str,
    ) -> Outcome<Str> {
        rt::placed(
            basis_StringCvt::padLeft(program, argument, argument_2, argument_3),
            "3-simulation.aml:35:28",
        )
    }

    // A function that is passed as a value at 4-profiler.aml:41:46.
    #[inline]
    fn inttostring_as_value(argument: i64) -> Str {
        Str::from_int(argument)
    }

    // A function that is passed as a value at 4-profiler.aml:41:59.
    #[inline]
    fn o_as_value_2(
        argument: &(Fn_int_to_string, Fn_int_ref_to_int),
        argument_2: &Ref<i64>,
    ) -> Str {
        basis::o_2(&argument.0, &argument.1, argument_2)
    }

    // A function that is passed as a value at 4-profiler.aml:41:61.
    #[inline]
    fn deref_as_value(argument: &Ref<i64>) -> i64 {
        argument.get()
    }

    #[inline]
    fn call_real_string_real_real_real_real_to_real(
        closure: &Fn_real_string_real_real_real_real_to_real,
        argument: &Record_mass_name_position,
    ) -> f64 {
        match *closure {
            Fn_real_string_real_real_real_real_to_real::anonymous => {
                Checker::anonymous_2(argument)
            }
            Fn_real_string_real_real_real_real_to_real::speed => Checker::speed(argument),
            Fn_real_string_real_real_real_real_to_real::anonymous_2 => {
                Checker::anonymous_3(argument)
            }
            Fn_real_string_real_real_real_real_to_real::select_mass => {
                select_mass_as_value(argument)
            }
        }
    }

    fn call_real_to_string(
        program: &mut Program,
        closure: &Fn_real_to_string,
        argument: f64,
    ) -> Outcome<Str> {
        program.stack.check("5-checker.aml:39:36")?;
        match *closure {
            Fn_real_to_string::fixed(earlier) => Table::fixed(program, earlier, argument),
            Fn_real_to_string::scientific(earlier_2) => {
                basis_Real::scientific(program, earlier_2, argument)
            }
            Fn_real_to_string::fixed_2(earlier_3) => {
                Ok(basis_Real::fixed(earlier_3, argument))
            }
            Fn_real_to_string::anonymous(precision) => {
                basis_Real::anonymous(program, precision, argument)
            }
            Fn_real_to_string::anonymous_2 => basis_Real::anonymous_2(program, argument),
        }
    }

    #[inline]
    fn call_real_ref_real_vector_string_vector_real__to_real(
        program: &mut Program,
        closure: &Fn_real_ref_real_vector_string_vector_real__to_real,
        argument: &Record_clock_masses_names,
    ) -> Outcome<f64> {
        match *closure {
            Fn_real_ref_real_vector_string_vector_real__to_real::anonymous(
                energy,
                energyScale,
            ) => Checker::anonymous_4(program, energy, energyScale, argument),
            Fn_real_ref_real_vector_string_vector_real__to_real::anonymous_2(
                momentum,
                momentumScale,
            ) => Checker::anonymous_5(program, momentum, momentumScale, argument),
            Fn_real_ref_real_vector_string_vector_real__to_real::anonymous_3(
                spin,
                spinScale,
            ) => Checker::anonymous_6(program, spin, spinScale, argument),
        }
    }

    // A function that is passed as a value at 5-checker.aml:70:21.
    #[inline]
    fn isFinite_as_value(argument: f64) -> bool {
        basis_Real::isFinite(argument)
    }

    // A function that is passed as a value at 5-checker.aml:70:35.
    #[inline]
    fn o_as_value(
        argument: &(Fn_real_to_bool, Fn_real_real_to_real),
        argument_2: Record_x_y,
    ) -> bool {
        basis::o(&argument.0, &argument.1, argument_2)
    }

    #[inline]
    fn inttostring_as_value_2(argument: i64) -> Str {
        Str::from_int(argument)
    }

    #[inline]
    fn inttostring_as_value_3(argument: i64) -> Str {
        Str::from_int(argument)
    }

    mod Checker {
        use super::*;

        #[inline]
        pub(super) fn laws(
            program: &mut Program,
            start_: &Record_clock_masses_names,
        ) -> Outcome<List<Record_error_name_tolerance>> {
            let energy: f64 = System::energy(program, start_)?;
            let momentum: Record_x_y = System::momentum(program, start_)?;
            let spin: f64 = System::angularMomentum(program, start_)?;
            let kinetic: f64 = Checker::total(
                program,
                start_,
                &Fn_real_string_real_real_real_real_to_real::anonymous,
            )?;
            let energyScale: f64 = kinetic + f64::abs(energy - kinetic);
            let momentumScale: f64 = Checker::total(
                program,
                start_,
                &Fn_real_string_real_real_real_real_to_real::speed,
            )?;
            let spinScale: f64 = Checker::total(
                program,
                start_,
                &Fn_real_string_real_real_real_real_to_real::anonymous_2,
            )?;
            let value: Fn_real_ref_real_vector_string_vector_real__to_real = Fn_real_ref_real_vector_string_vector_real__to_real::anonymous(
                energy,
                energyScale,
            );
            let value_2: Fn_real_ref_real_vector_string_vector_real__to_real = Fn_real_ref_real_vector_string_vector_real__to_real::anonymous_2(
                momentum,
                momentumScale,
            );
            let value_3: Fn_real_ref_real_vector_string_vector_real__to_real = Fn_real_ref_real_vector_string_vector_real__to_real::anonymous_3(
                spin,
                spinScale,
            );
            Ok(
                List::from([
                    Record_error_name_tolerance {
                        error: value,
                        name: Str::new("energy"),
                        tolerance: 0.001,
                    },
                    Record_error_name_tolerance {
                        error: value_2,
                        name: Str::new("momentum"),
                        tolerance: 1e-9,
                    },
                    Record_error_name_tolerance {
                        error: value_3,
                        name: Str::new("angular momentum"),
                        tolerance: 1e-9,
                    },
                ]),
            )
        }

        #[inline]
        pub(super) fn total(
            program: &mut Program,
            start_: &Record_clock_masses_names,
            size: &Fn_real_string_real_real_real_real_to_real,
        ) -> Outcome<f64> {
            Ok(
                basis_List::foldl(
                    &Fn_real_string_real_real_real_real_real_to_real::anonymous_2(
                        size.clone(),
                    ),
                    0.0,
                    &System::bodies(program, start_)?,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous_7(
            size: &Fn_real_string_real_real_real_real_to_real,
            body: &Record_mass_name_position,
            sum: f64,
        ) -> f64 {
            sum
                + body.mass
                    * super::call_real_string_real_real_real_real_to_real(size, body)
        }

        #[inline]
        pub(super) fn speed(body: &Record_mass_name_position) -> f64 {
            Plane::norm(body.velocity)
        }

        #[inline]
        pub(super) fn relative(change: f64, scale: f64) -> f64 {
            if scale > 0.0 { change / scale } else { change }
        }

        #[inline]
        pub(super) fn anonymous_2(body: &Record_mass_name_position) -> f64 {
            0.5 * Checker::speed(body) * Checker::speed(body)
        }

        #[inline]
        pub(super) fn anonymous_3(body: &Record_mass_name_position) -> f64 {
            Plane::norm(body.position) * Checker::speed(body)
        }

        #[inline]
        pub(super) fn anonymous_4(
            program: &mut Program,
            energy: f64,
            energyScale: f64,
            now: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            Ok(
                Checker::relative(
                    f64::abs(System::energy(program, now)? - energy),
                    energyScale,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous_5(
            program: &mut Program,
            momentum: Record_x_y,
            momentumScale: f64,
            now: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            Ok(
                Checker::relative(
                    Plane::norm(Plane::sub(System::momentum(program, now)?, momentum)),
                    momentumScale,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous_6(
            program: &mut Program,
            spin: f64,
            spinScale: f64,
            now: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            Ok(
                Checker::relative(
                    f64::abs(System::angularMomentum(program, now)? - spin),
                    spinScale,
                ),
            )
        }

        #[inline]
        pub(super) fn complain(
            program: &mut Program,
            system: &Record_clock_masses_names,
            text: &Str,
        ) -> Outcome<()> {
            let value: Str = Table::fixed(program, 2, System::time(system))?;
            program.io.print(&[b"  ! at time ", &value, b", ", text, b"\n"])?;
            Ok(())
        }

        #[inline]
        pub(super) fn scientific(program: &mut Program, x: f64) -> Outcome<Str> {
            let value: Fn_real_to_string = rt::placed(
                basis_Real::fmt(program, &realfmt::SCI(Some(2))),
                "5-checker.aml:39:36",
            )?;
            Table::signed(&super::call_real_to_string(program, &value, x)?)
        }

        #[inline]
        pub(super) fn holds(
            program: &mut Program,
            system: &Record_clock_masses_names,
            argument: &Record_error_name_tolerance,
        ) -> Outcome<bool> {
            let name = &argument.name;
            let error = &argument.error;
            let tolerance: f64 = argument.tolerance;
            let found: f64 = super::call_real_ref_real_vector_string_vector_real__to_real(
                program,
                error,
                system,
            )?;
            Ok(
                found <= tolerance
                    || {
                        let value: Str = Str::join(
                            &List::from([
                                name.clone(),
                                Str::new(" is off by "),
                                Checker::scientific(program, found)?,
                                Str::new(", where "),
                                Checker::scientific(program, tolerance)?,
                                Str::new(" is allowed"),
                            ]),
                        );
                        Checker::complain(program, system, &value)?;
                        false
                    },
            )
        }

        // Advice, declared at 5-checker.aml:51:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn start_(
            program: &mut Program,
            argument: &(Record_clock_masses_names, Record_count_method_step),
        ) -> Outcome<()> {
            let system = &argument.0;
            program.Checker_unbroken = Checker::laws(program, system)?;
            Ok(())
        }

        #[inline]
        pub(super) fn simulated(
            stack: &List<(Pair, Argument)>,
        ) -> Option<Record_clock_masses_names> {
            let mut stack = stack;
            loop {
                return match stack.split() {
                    None => None,
                    Some(&rt::Cons(ref frame, ref callers)) => {
                        let value: List<Pair> = List::from([Pair::simulate]);
                        match value.find(&frame.0) {
                            Some(ref pair) => {
                                match frame.1 {
                                    Argument::real_ref_real_vector_string_vector_real_(
                                        ref fields,
                                    ) => {
                                        let Argument_real_ref_real_vector_string_vector_real_(
                                            ref argument,
                                        ) = **fields;
                                        let system = &argument.0;
                                        Some(system.clone())
                                    }
                                    _ => unreachable!(),
                                }
                            }
                            _ => {
                                stack = callers;
                                continue;
                            }
                        }
                    }
                };
            }
        }

        // Advice, declared at 5-checker.aml:61:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn conserved(
            program: &mut Program,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            rt::placed(
                basis_Option::app(
                    program,
                    &Fn_real_ref_real_vector_string_vector_real__to_unit::anonymous,
                    &Checker::simulated(stack),
                ),
                "5-checker.aml:62:7",
            )?;
            Ok(())
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<()> {
            program.Checker_unbroken = rt::placed(
                basis_List::filter(
                    program,
                    &Fn_Fn_real_ref_real_vector_string_vector_re_to_bool::holds(
                        Rc::new(
                            Fn_Fn_real_ref_real_vector_string_vector_re_to_bool_holds(
                                system.clone(),
                            ),
                        ),
                    ),
                    &program.Checker_unbroken.clone(),
                ),
                "5-checker.aml:62:44",
            )?;
            Ok(())
        }

        #[inline]
        pub(super) fn abandon(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<()> {
            Checker::complain(
                program,
                system,
                &Str::new("gravity is not finite, so the run ends"),
            )?;
            let value: () = ();
            program.return_target = Some(Pair::simulate);
            program.returned = value;
            return Err(
                rt::Error::at(
                    rt::ErrorKind::ReturnWithoutActivation,
                    "5-checker.aml:65:67",
                ),
            );
        }

        // Advice, declared at 5-checker.aml:69:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn finite(
            program: &mut Program,
            accelerations: &rt::Array<Record_x_y>,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            if !rt::placed(
                basis_Array::all(
                    &Fn_real_real_to_bool::o((
                        Fn_real_to_bool::isFinite,
                        Fn_real_real_to_real::norm,
                    )),
                    accelerations,
                ),
                "5-checker.aml:70:10",
            )? {
                rt::placed(
                    basis_Option::app(
                        program,
                        &Fn_real_ref_real_vector_string_vector_real__to_unit::abandon,
                        &Checker::simulated(stack),
                    ),
                    "5-checker.aml:71:12",
                )?;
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
            argument: &(Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 3-simulation.aml:4:12: advised entry of `Integrator.euler`
            let pair: Pair = Pair::euler;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let system = &argument.0;
            let span: f64 = argument.1;
            System::kick(program, inner_flow, &(system.clone(), span))?;
            System::drift(program, inner_flow, &(system.clone(), span))?;
            Ok(())
        }

        #[inline]
        pub(super) fn leapfrog(
            program: &mut Program,
            flow: &Flow,
            argument: &(Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 3-simulation.aml:7:12: advised entry of `Integrator.leapfrog`
            let pair: Pair = Pair::leapfrog;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let system = &argument.0;
            let span: f64 = argument.1;
            System::drift(program, inner_flow, &(system.clone(), span / 2.0))?;
            System::kick(program, inner_flow, &(system.clone(), span))?;
            System::drift(program, inner_flow, &(system.clone(), span / 2.0))?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn adaptive(
            program: &mut Program,
            flow: &Flow,
            argument: &(Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 3-simulation.aml:18:12: advised entry of `Integrator.adaptive`
            let pair: Pair = Pair::adaptive;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let system = &argument.0;
            let span: f64 = argument.1;
            Integrator::cover(program, inner_flow, system, span)?;
            Ok(())
        }

        pub(super) fn cover(
            program: &mut Program,
            flow: &Flow,
            system: &Record_clock_masses_names,
            mut span: f64,
        ) -> Outcome<()> {
            program.stack.check("3-simulation.aml:20:11")?;
            let mut system = system;
            loop {
                let value: bool = span > program.Integrator_shortest
                    && span
                        > program.Integrator_resolution
                            * System::tightest(program, flow, system)?.time;
                if value {
                    Integrator::cover(program, flow, system, span / 2.0)?;
                    span = span / 2.0;
                    continue;
                } else {
                    Integrator::leapfrog(program, flow, &(system.clone(), span))?;
                }
                return Ok(());
            }
        }
    }

    mod Plane {
        use super::*;

        #[inline]
        pub(super) fn add(a: Record_x_y, b: Record_x_y) -> Record_x_y {
            Record_x_y {
                x: a.x + b.x,
                y: a.y + b.y,
            }
        }

        #[inline]
        pub(super) fn sub(a: Record_x_y, b: Record_x_y) -> Record_x_y {
            Record_x_y {
                x: a.x - b.x,
                y: a.y - b.y,
            }
        }

        #[inline]
        pub(super) fn scale(k: f64, a: Record_x_y) -> Record_x_y {
            Record_x_y {
                x: k * a.x,
                y: k * a.y,
            }
        }

        #[inline]
        pub(super) fn dot(a: Record_x_y, b: Record_x_y) -> f64 {
            a.x * b.x + a.y * b.y
        }

        #[inline]
        pub(super) fn cross(a: Record_x_y, b: Record_x_y) -> f64 {
            a.x * b.y - a.y * b.x
        }

        #[inline]
        pub(super) fn norm(a: Record_x_y) -> f64 {
            f64::sqrt(Plane::dot(a, a))
        }
    }

    mod Profiler {
        use super::*;

        #[inline]
        pub(super) fn account(
            program: &mut Program,
            callee: &Str,
            caller: &Str,
        ) -> Record_callee_caller_calls {
            let subject: Option<Record_callee_caller_calls> = basis_List::find(
                &Fn_string_string_int_ref_int_ref_to_bool::anonymous(
                    Rc::new(
                        Fn_string_string_int_ref_int_ref_to_bool_anonymous(
                            callee.clone(),
                            caller.clone(),
                        ),
                    ),
                ),
                &program.Profiler_accounts.clone(),
            );
            match subject {
                Some(ref found) => found.clone(),
                None => {
                    let opened: Record_callee_caller_calls = Record_callee_caller_calls {
                        callee: callee.clone(),
                        caller: caller.clone(),
                        calls: Ref::new(0),
                        work: Ref::new(0),
                    };
                    program.Profiler_accounts = basis::at(
                        program.Profiler_accounts.clone(),
                        &List::from([opened.clone()]),
                    );
                    opened
                }
            }
        }

        #[inline]
        pub(super) fn anonymous(
            callee: &Str,
            caller: &Str,
            own: &Record_callee_caller_calls,
        ) -> bool {
            own.callee == *callee && own.caller == *caller
        }

        #[inline]
        pub(super) fn add(counter: &Ref<i64>, amount: i64) -> Outcome<()> {
            counter.set(rt::add(counter.get(), amount, "4-profiler.aml:15:51")?);
            Ok(())
        }

        #[inline]
        pub(super) fn nearest(program: &Program, stack: &List<(Pair, Argument)>) -> Str {
            let mut stack = stack;
            loop {
                return match stack.split() {
                    None => Str::new("(top)"),
                    Some(&rt::Cons(ref frame, ref callers)) => {
                        match program.Profiler_watched.find(&frame.0) {
                            Some(ref p) => Str::new(p.name()),
                            _ => {
                                stack = callers;
                                continue;
                            }
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn charge(
            program: &mut Program,
            mut amount: i64,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            let mut stack = stack;
            loop {
                match stack.split() {
                    None => {}
                    Some(&rt::Cons(ref frame, ref callers)) => {
                        match program.Profiler_watched.clone().find(&frame.0) {
                            Some(ref p) => {
                                let value: Str = Profiler::nearest(program, callers);
                                Profiler::add(
                                    &Profiler::account(program, &Str::new(p.name()), &value)
                                        .work,
                                    amount,
                                )?;
                                stack = callers;
                                continue;
                            }
                            _ => {
                                stack = callers;
                                continue;
                            }
                        }
                    }
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn pairs(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<i64> {
            let n: i64 = rt::placed(
                basis::length(&System::bodies(program, system)?),
                "4-profiler.aml:38:34",
            )?;
            rt::floor_div(
                rt::mul(
                    n,
                    rt::sub(n, 1, "4-profiler.aml:38:74")?,
                    "4-profiler.aml:38:69",
                )?,
                2,
                "4-profiler.aml:38:79",
            )
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            argument: &Record_callee_caller_calls,
        ) -> Outcome<()> {
            let callee = &argument.callee;
            let caller = &argument.caller;
            let calls = &argument.calls;
            let work = &argument.work;
            Table::row(
                program,
                &Str::concat(&[caller, b" > ", callee]),
                basis_List::map_2(
                    &Fn_int_ref_to_string::o((
                        Fn_int_to_string::inttostring,
                        Fn_int_ref_to_int::deref,
                    )),
                    &List::from([calls.clone(), work.clone()]),
                ),
            )?;
            Ok(())
        }

        // Advice, declared at 4-profiler.aml:44:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn calls(
            program: &mut Program,
            p: &Pair,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            let value: Str = Profiler::nearest(program, stack);
            Profiler::add(
                &Profiler::account(program, &Str::new(p.name()), &value).calls,
                1,
            )?;
            Ok(())
        }

        // Advice, declared at 4-profiler.aml:51:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn work(
            program: &mut Program,
            p: &Pair,
            system: &Record_clock_masses_names,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            let amount: i64 = Profiler::pairs(program, system)?;
            let value: Str = Profiler::nearest(program, stack);
            Profiler::add(
                &Profiler::account(program, &Str::new(p.name()), &value).work,
                amount,
            )?;
            Profiler::charge(program, amount, stack)?;
            Ok(())
        }

        // Advice, declared at 4-profiler.aml:56:5.
        pub(super) fn report(program: &mut Program) -> Outcome<()> {
            program.io.print(&[b"profile of all runs\n"])?;
            Table::row(
                program,
                &Str::new("caller > function"),
                List::from([Str::new("calls"), Str::new("work")]),
            )?;
            rt::placed(
                basis_List::app(
                    program,
                    &Fn_string_string_int_ref_int_ref_to_unit::row,
                    &program.Profiler_accounts.clone(),
                ),
                "4-profiler.aml:59:8",
            )?;
            Ok(())
        }
    }

    mod Scenario {
        use super::*;

        #[inline]
        pub(super) fn methodName(argument: &Scenario_method) -> Str {
            match *argument {
                Scenario_method::Euler => Str::new("euler"),
                Scenario_method::Leapfrog => Str::new("leapfrog"),
                Scenario_method::Adaptive => Str::new("adaptive"),
            }
        }

        #[inline]
        pub(super) fn words(program: &mut Program, text: &Str) -> Outcome<List<Str>> {
            rt::placed(
                basis_String::tokens(
                    &Fn_char_to_bool::isSpace,
                    &basis_CharVectorSlice::vector(
                        &rt::placed(
                            basis_Substring::takel(
                                program,
                                &Fn_char_to_bool::anonymous,
                                &basis_CharVectorSlice::full(text),
                            ),
                            "2-scenario.aml:26:26",
                        )?,
                    ),
                ),
                "2-scenario.aml:25:5",
            )
        }

        #[inline]
        pub(super) fn anonymous_3(c: u8) -> bool {
            c != b'#'
        }

        #[inline]
        pub(super) fn parse(
            program: &mut Program,
            line: i64,
            text: &Str,
        ) -> Outcome<Scenario_entry> {
            let number: Fn_string_to_real = Fn_string_to_real::whole(
                Rc::new(
                    Fn_string_to_real_whole(
                        line,
                        (
                            Str::new("a number"),
                            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt::scan,
                            Fn_real_to_bool::isFinite_2,
                        ),
                    ),
                ),
            );
            let positive: Fn_string_to_real = Fn_string_to_real::whole(
                Rc::new(
                    Fn_string_to_real_whole(
                        line,
                        (
                            Str::new("a positive number"),
                            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt::scan_2,
                            Fn_real_to_bool::anonymous,
                        ),
                    ),
                ),
            );
            let subject: List<Str> = Scenario::words(program, text)?;
            'next_2: {
                'next_1: {
                    return match subject.split() {
                        None => Ok(Scenario_entry::Blank_),
                        Some(&rt::Cons(ref word, ref part)) => {
                            match &word[..] {
                                b"body" => {
                                    match part.split() {
                                        Some(&rt::Cons(ref name, ref part_2)) => {
                                            match part_2.split() {
                                                Some(&rt::Cons(ref mass, ref part_3)) => {
                                                    match part_3.split() {
                                                        Some(&rt::Cons(ref x, ref part_4)) => {
                                                            match part_4.split() {
                                                                Some(&rt::Cons(ref y, ref part_5)) => {
                                                                    match part_5.split() {
                                                                        Some(&rt::Cons(ref vx, ref part_6)) => {
                                                                            match part_6.split() {
                                                                                Some(&rt::Cons(ref vy, ref part_7)) => {
                                                                                    match part_7.split() {
                                                                                        None => {
                                                                                            let value: f64 = super::call_string_to_real(
                                                                                                program,
                                                                                                &positive,
                                                                                                mass,
                                                                                            )?;
                                                                                            let value_2: Record_x_y = Record_x_y {
                                                                                                x: super::call_string_to_real(program, &number, x)?,
                                                                                                y: super::call_string_to_real(program, &number, y)?,
                                                                                            };
                                                                                            let value_3: Record_x_y = Record_x_y {
                                                                                                x: super::call_string_to_real(program, &number, vx)?,
                                                                                                y: super::call_string_to_real(program, &number, vy)?,
                                                                                            };
                                                                                            Ok(
                                                                                                Scenario_entry::Body(
                                                                                                    Rc::new(
                                                                                                        Scenario_entry_Body(Record_mass_name_position {
                                                                                                            mass: value,
                                                                                                            name: name.clone(),
                                                                                                            position: value_2,
                                                                                                            velocity: value_3,
                                                                                                        }),
                                                                                                    ),
                                                                                                ),
                                                                                            )
                                                                                        }
                                                                                        _ => {
                                                                                            break 'next_1;
                                                                                        }
                                                                                    }
                                                                                }
                                                                                _ => {
                                                                                    break 'next_1;
                                                                                }
                                                                            }
                                                                        }
                                                                        _ => {
                                                                            break 'next_1;
                                                                        }
                                                                    }
                                                                }
                                                                _ => {
                                                                    break 'next_1;
                                                                }
                                                            }
                                                        }
                                                        _ => {
                                                            break 'next_1;
                                                        }
                                                    }
                                                }
                                                _ => {
                                                    break 'next_1;
                                                }
                                            }
                                        }
                                        _ => {
                                            break 'next_1;
                                        }
                                    }
                                }
                                b"run" => {
                                    match part.split() {
                                        Some(&rt::Cons(ref how, ref part_8)) => {
                                            match part_8.split() {
                                                Some(&rt::Cons(ref step, ref part_9)) => {
                                                    match part_9.split() {
                                                        Some(&rt::Cons(ref count, ref part_10)) => {
                                                            match part_10.split() {
                                                                None => {
                                                                    let value_4: Scenario_method = Scenario::method(
                                                                        program,
                                                                        line,
                                                                        how,
                                                                    )?;
                                                                    let value_5: f64 = super::call_string_to_real(
                                                                        program,
                                                                        &positive,
                                                                        step,
                                                                    )?;
                                                                    let value_6: i64 = Scenario::natural(program, line, count)?;
                                                                    Ok(
                                                                        Scenario_entry::Run(Record_count_method_step {
                                                                            count: value_6,
                                                                            method: value_4,
                                                                            step: value_5,
                                                                        }),
                                                                    )
                                                                }
                                                                _ => {
                                                                    break 'next_2;
                                                                }
                                                            }
                                                        }
                                                        _ => {
                                                            break 'next_2;
                                                        }
                                                    }
                                                }
                                                _ => {
                                                    break 'next_2;
                                                }
                                            }
                                        }
                                        _ => {
                                            break 'next_2;
                                        }
                                    }
                                }
                                _ => {
                                    Scenario::expected(
                                        program,
                                        line,
                                        &Str::new("`body` or `run`"),
                                        word,
                                    )
                                }
                            }
                        }
                    };
                }
                return Scenario::refuse(
                    program,
                    line,
                    &Str::new("`body` takes a name and five numbers"),
                );
            }
            Scenario::refuse(
                program,
                line,
                &Str::new("`run` takes a method, a step and a count"),
            )
        }

        #[inline]
        pub(super) fn refuse(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<Scenario_entry> {
            return Err(
                program
                    .raise(
                        Exn::Malformed(
                            Rc::new(
                                Exn_Malformed(Record_line_reason {
                                    line: line,
                                    reason: reason.clone(),
                                }),
                            ),
                        ),
                        "2-scenario.aml:30:27",
                    ),
            );
        }

        #[inline]
        pub(super) fn refuse_2(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<f64> {
            return Err(
                program
                    .raise(
                        Exn::Malformed(
                            Rc::new(
                                Exn_Malformed(Record_line_reason {
                                    line: line,
                                    reason: reason.clone(),
                                }),
                            ),
                        ),
                        "2-scenario.aml:30:27",
                    ),
            );
        }

        #[inline]
        pub(super) fn refuse_3(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<Scenario_method> {
            return Err(
                program
                    .raise(
                        Exn::Malformed(
                            Rc::new(
                                Exn_Malformed(Record_line_reason {
                                    line: line,
                                    reason: reason.clone(),
                                }),
                            ),
                        ),
                        "2-scenario.aml:30:27",
                    ),
            );
        }

        #[inline]
        pub(super) fn refuse_4(
            program: &mut Program,
            line: i64,
            reason: &Str,
        ) -> Outcome<i64> {
            return Err(
                program
                    .raise(
                        Exn::Malformed(
                            Rc::new(
                                Exn_Malformed(Record_line_reason {
                                    line: line,
                                    reason: reason.clone(),
                                }),
                            ),
                        ),
                        "2-scenario.aml:30:27",
                    ),
            );
        }

        #[inline]
        pub(super) fn expected(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<Scenario_entry> {
            Scenario::refuse(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_2(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<f64> {
            Scenario::refuse_2(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_3(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<Scenario_method> {
            Scenario::refuse_3(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn expected_4(
            program: &mut Program,
            line: i64,
            what: &Str,
            word: &Str,
        ) -> Outcome<i64> {
            Scenario::refuse_4(
                program,
                line,
                &Str::concat(&[b"expected ", what, b", found `", word, b"`"]),
            )
        }

        #[inline]
        pub(super) fn whole(
            program: &mut Program,
            line: i64,
            what: &Str,
            scan: &Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt,
            fits: &Fn_real_to_bool,
            word: &Str,
        ) -> Outcome<f64> {
            let subject: Option<(f64, slice_string)> = super::call_slice_string_to_real_slice_string_option(
                program,
                &super::call_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt(
                    scan,
                    &Fn_slice_string_to_char_slice_string_option::getItem,
                ),
                &basis_CharVectorSlice::full(word),
            )?;
            match subject {
                Some(ref part) => {
                    let value: f64 = part.0;
                    let rest = &part.1;
                    if basis_CharVectorSlice::isEmpty(rest)
                        && super::call_real_to_bool(fits, value)
                    {
                        Ok(value)
                    } else {
                        Scenario::expected_2(program, line, what, word)
                    }
                }
                None => Scenario::expected_2(program, line, what, word),
            }
        }

        #[inline]
        pub(super) fn whole_2(
            program: &mut Program,
            line: i64,
            what: &Str,
            scan: &Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti,
            fits: &Fn_int_to_bool,
            word: &Str,
        ) -> Outcome<i64> {
            let subject: Option<(i64, slice_string)> = super::call_slice_string_to_int_slice_string_option(
                program,
                &super::call_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti(
                    scan,
                    &Fn_slice_string_to_char_slice_string_option::getItem_2,
                ),
                &basis_CharVectorSlice::full(word),
            )?;
            match subject {
                Some(ref part) => {
                    let value: i64 = part.0;
                    let rest = &part.1;
                    if basis_CharVectorSlice::isEmpty(rest)
                        && super::call_int_to_bool(fits, value)
                    {
                        Ok(value)
                    } else {
                        Scenario::expected_4(program, line, what, word)
                    }
                }
                None => Scenario::expected_4(program, line, what, word),
            }
        }

        #[inline]
        pub(super) fn anonymous_2(x: f64) -> bool {
            basis_Real::isFinite(x) && x > 0.0
        }

        #[inline]
        pub(super) fn natural(
            program: &mut Program,
            line: i64,
            word: &Str,
        ) -> Outcome<i64> {
            let attempt: Outcome<i64> = Scenario::whole_2(
                program,
                line,
                &Str::new("a count"),
                &Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti::scan(
                    radix::DEC,
                ),
                &Fn_int_to_bool::anonymous,
                word,
            );
            match attempt {
                Ok(value) => Ok(value),
                Err(failure) => {
                    match program.caught(&failure) {
                        Some(ref exception) => {
                            match *exception {
                                Exn::Overflow => {
                                    Scenario::expected_4(
                                        program,
                                        line,
                                        &Str::new("a smaller count"),
                                        word,
                                    )
                                }
                                _ => {
                                    return Err(failure);
                                }
                            }
                        }
                        None => {
                            return Err(failure);
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn anonymous_5(n: i64) -> bool {
            n >= 0
        }

        #[inline]
        pub(super) fn method(
            program: &mut Program,
            line: i64,
            word: &Str,
        ) -> Outcome<Scenario_method> {
            let subject: Option<Scenario_method> = basis_List::find_2(
                &Fn_Scenario_method_to_bool::anonymous(word.clone()),
                &List::from([
                    Scenario_method::Euler,
                    Scenario_method::Leapfrog,
                    Scenario_method::Adaptive,
                ]),
            );
            match subject {
                Some(ref known) => Ok(known.clone()),
                None => Scenario::expected_3(program, line, &Str::new("a method"), word),
            }
        }

        #[inline]
        pub(super) fn anonymous_4(word: &Str, known: &Scenario_method) -> bool {
            Scenario::methodName(known) == *word
        }

        pub(super) fn read(
            program: &mut Program,
            stream: &instream,
        ) -> Outcome<Record_bodies_runs> {
            Scenario::go(program, stream, 1, List::NIL, List::NIL)
        }

        pub(super) fn go(
            program: &mut Program,
            stream: &instream,
            mut line: i64,
            mut bodies: List<Record_mass_name_position>,
            mut runs: List<Record_count_method_step>,
        ) -> Outcome<Record_bodies_runs> {
            let mut stream = stream;
            loop {
                let value: Option<Str> = rt::placed(
                    basis_TextIO::inputLine(program, stream),
                    "2-scenario.aml:66:58",
                )?;
                let subject: Option<Scenario_entry> = rt::placed(
                    basis_Option::map(
                        program,
                        &Fn_string_to_Scenario_entry::anonymous(line),
                        &value,
                    ),
                    "2-scenario.aml:66:14",
                )?;
                return match subject {
                    None => {
                        Ok(Record_bodies_runs {
                            bodies: basis::rev_2(bodies),
                            runs: basis::rev_3(runs),
                        })
                    }
                    Some(ref part) => {
                        match *part {
                            Scenario_entry::Blank_ => {
                                line = rt::add(line, 1, "2-scenario.aml:68:34")?;
                                continue;
                            }
                            Scenario_entry::Body(ref fields) => {
                                let Scenario_entry_Body(ref body) = **fields;
                                (line, bodies) = (
                                    rt::add(line, 1, "2-scenario.aml:69:40")?,
                                    List::cons(body.clone(), bodies),
                                );
                                continue;
                            }
                            Scenario_entry::Run(ref run) => {
                                (line, runs) = (
                                    rt::add(line, 1, "2-scenario.aml:70:38")?,
                                    List::cons(run.clone(), runs),
                                );
                                continue;
                            }
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            line: i64,
            text: &Str,
        ) -> Outcome<Scenario_entry> {
            Scenario::parse(program, line, text)
        }
    }

    mod Simulation {
        use super::*;

        #[inline]
        pub(super) fn orbit(
            centre: &Record_mass_name_position,
            body: &Record_mass_name_position,
        ) -> Option<Record_axis_eccentricity> {
            let r: Record_x_y = Plane::sub(body.position, centre.position);
            let v: Record_x_y = Plane::sub(body.velocity, centre.velocity);
            let mass: f64 = centre.mass + body.mass;
            let energy: f64 = Plane::dot(v, v) / 2.0 - mass / Plane::norm(r);
            let spin: f64 = Plane::cross(r, v);
            let value: f64 = 2.0 * energy * spin * spin / (mass * mass);
            let square: f64 = f64::max(0.0, 1.0 + value);
            if energy < 0.0 {
                Some(Record_axis_eccentricity {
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
            centre: &Record_mass_name_position,
            body: &Record_mass_name_position,
        ) -> Outcome<()> {
            let value_2: List<Str> = rt::placed(
                basis_List::map_7(
                    program,
                    &Fn_real_to_string::fixed(3),
                    &List::from([body.position.x, body.position.y]),
                ),
                "3-simulation.aml:56:7",
            )?;
            let subject: Option<Record_axis_eccentricity> = Simulation::orbit(
                centre,
                body,
            );
            let value: List<Str> = match subject {
                Some(part) => {
                    let axis: f64 = part.axis;
                    let eccentricity: f64 = part.eccentricity;
                    rt::placed(
                        basis_List::map_7(
                            program,
                            &Fn_real_to_string::fixed(3),
                            &List::from([axis, eccentricity]),
                        ),
                        "3-simulation.aml:58:41",
                    )?
                }
                None => List::from([Str::new("unbound")]),
            };
            Table::row(program, &body.name, basis::at_2(value_2, &value))?;
            Ok(())
        }

        #[inline]
        pub(super) fn report(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<()> {
            let subject: List<Record_mass_name_position> = System::bodies(
                program,
                system,
            )?;
            match subject.split() {
                None => {}
                Some(&rt::Cons(ref centre, ref others)) => {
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
                    rt::placed(
                        basis_List::app_3(
                            program,
                            &Fn_real_string_real_real_real_real_to_unit::describe(
                                Rc::new(
                                    Fn_real_string_real_real_real_real_to_unit_describe(
                                        centre.clone(),
                                    ),
                                ),
                            ),
                            others,
                        ),
                        "3-simulation.aml:66:10",
                    )?;
                }
            }
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn step(
            program: &mut Program,
            flow: &Flow,
            argument: &(Scenario_method, Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 3-simulation.aml:68:12: advised entry of `Simulation.step`
            let pair: Pair = Pair::step;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let method = &argument.0;
            let system = &argument.1;
            let span: f64 = argument.2;
            match *method {
                Scenario_method::Euler => {
                    Integrator::euler(program, inner_flow, &(system.clone(), span))?;
                }
                Scenario_method::Leapfrog => {
                    Integrator::leapfrog(program, inner_flow, &(system.clone(), span))?;
                }
                Scenario_method::Adaptive => {
                    Integrator::adaptive(program, inner_flow, &(system.clone(), span))?;
                }
            }
            let result: () = ();
            // 5-checker.aml:61:5: after advice
            Checker::conserved(program, &callers)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn simulate(
            program: &mut Program,
            flow: &Flow,
            argument: &(Record_clock_masses_names, Record_count_method_step),
        ) -> Outcome<()> {
            // 3-simulation.aml:75:12: advised entry of `Simulation.simulate`
            let pair: Pair = Pair::simulate;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            let attempt: Outcome<()> = (|| -> Outcome<()> {
                // 5-checker.aml:51:5: before advice
                Checker::start_(program, argument)?;
                let value: List<(Pair, Argument)> = List::cons(
                    (
                        pair.clone(),
                        Argument::real_ref_real_vector_string_vector_real_(
                            Rc::new(
                                Argument_real_ref_real_vector_string_vector_real_(
                                    argument.clone(),
                                ),
                            ),
                        ),
                    ),
                    callers.clone(),
                );
                let inner_flow = &Flow { stack: &value };
                let system = &argument.0;
                let method = &argument.1.method;
                let span: f64 = argument.1.step;
                let count: i64 = argument.1.count;
                Simulation::repeat(program, inner_flow, system, method, span, count)?;
                Ok(())
            })();
            match attempt {
                Ok(_) => {}
                Err(failure) => {
                    let value_5: bool = matches!(
                        failure.kind(),
                        rt::ErrorKind::ReturnWithoutActivation
                    )
                        && {
                            let value_4: Option<Pair> = program.return_target.clone();
                            let value_3: Option<Pair> = Some(pair.clone());
                            value_4 == value_3
                        };
                    if !value_5 {
                        return Err(failure);
                    }
                }
            }
            Ok(())
        }

        #[inline]
        pub(super) fn repeat(
            program: &mut Program,
            flow: &Flow,
            system: &Record_clock_masses_names,
            method: &Scenario_method,
            mut span: f64,
            mut left: i64,
        ) -> Outcome<()> {
            let mut system = system;
            let mut method = method;
            loop {
                if !(left == 0) {
                    Simulation::step(
                        program,
                        flow,
                        &(method.clone(), system.clone(), span),
                    )?;
                    left = rt::sub(left, 1, "3-simulation.aml:76:95")?;
                    continue;
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn perform(
            program: &mut Program,
            flow: &Flow,
            bodies: &List<Record_mass_name_position>,
            run: &Record_count_method_step,
        ) -> Outcome<()> {
            let method = &run.method;
            let step: f64 = run.step;
            let count: i64 = run.count;
            let system: Record_clock_masses_names = System::make(program, bodies)?;
            let value: Str = Str::join(
                &List::from([
                    Scenario::methodName(method),
                    Str::new(": "),
                    Str::from_int(count),
                    Str::new(" steps of "),
                    Table::signed(
                        &rt::placed(
                            basis_Real::toString(program, step),
                            "3-simulation.aml:85:36",
                        )?,
                    )?,
                    Str::new("\n"),
                ]),
            );
            program.io.print(&[&value])?;
            Simulation::simulate(program, flow, &(system.clone(), run.clone()))?;
            Simulation::report(program, &system)?;
            program.io.print(&[b"\n"])?;
            Ok(())
        }

        pub(super) fn main(
            program: &mut Program,
            flow: &Flow,
            argument: (),
        ) -> Outcome<()> {
            // 3-simulation.aml:91:12: advised entry of `Simulation.main`
            let pair: Pair = Pair::main;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let attempt: Outcome<()> = (|| -> Outcome<()> {
                let subject: Record_bodies_runs = Scenario::read(
                    program,
                    &basis_TextIO::stdIn(),
                )?;
                let bodies: List<Record_mass_name_position> = subject.bodies;
                let runs: List<Record_count_method_step> = subject.runs;
                rt::placed(
                    basis_List::app_2(
                        program,
                        inner_flow,
                        &Fn_int_Scenario_method_real_to_unit::perform(bodies),
                        &runs,
                    ),
                    "3-simulation.aml:93:8",
                )?;
                Ok(())
            })();
            match attempt {
                Ok(_) => {}
                Err(failure) => {
                    match program.caught(&failure) {
                        Some(ref exception) => {
                            match *exception {
                                Exn::Malformed(ref fields) => {
                                    let Exn_Malformed(ref part) = **fields;
                                    let line: i64 = part.line;
                                    let reason = &part.reason;
                                    rt::placed(
                                        basis_TextIO::output(
                                            program,
                                            &basis_TextIO::stdErr(),
                                            &Str::concat(
                                                &[b"line ", &Str::from_int(line), b": ", reason, b"\n"],
                                            ),
                                        ),
                                        "3-simulation.aml:95:8",
                                    )?;
                                    rt::placed(
                                        basis_OS_Process::exit(
                                            program,
                                            basis_OS_Process::failure(),
                                        ),
                                        "3-simulation.aml:96:8",
                                    )?;
                                }
                                _ => {
                                    return Err(failure);
                                }
                            }
                        }
                        None => {
                            return Err(failure);
                        }
                    }
                }
            }
            let result: () = ();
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
            all: &List<Record_mass_name_position>,
        ) -> Outcome<Record_clock_masses_names> {
            let value: Rc<Vec<Str>> = rt::placed(
                basis_Vector::fromList(
                    program,
                    &basis_List::map_3(
                        &Fn_real_string_real_real_real_real_to_string::select_name,
                        all,
                    ),
                ),
                "1-system.aml:56:14",
            )?;
            let value_2: Rc<Vec<f64>> = rt::placed(
                basis_Vector::fromList_2(
                    program,
                    &basis_List::map_4(
                        &Fn_real_string_real_real_real_real_to_real::select_mass,
                        all,
                    ),
                ),
                "1-system.aml:57:15",
            )?;
            let value_3: rt::Array<Record_x_y> = rt::placed(
                basis::fromList(
                    program,
                    &basis_List::map_5(
                        &Fn_real_string_real_real_real_real_to_real_real::select_position,
                        all,
                    ),
                ),
                "1-system.aml:58:18",
            )?;
            let value_4: rt::Array<Record_x_y> = rt::placed(
                basis::fromList(
                    program,
                    &basis_List::map_5(
                        &Fn_real_string_real_real_real_real_to_real_real::select_velocity,
                        all,
                    ),
                ),
                "1-system.aml:59:19",
            )?;
            let value_5: Ref<f64> = Ref::new(0.0);
            Ok(Record_clock_masses_names {
                clock: value_5,
                masses: value_2,
                names: value,
                positions: value_3,
                velocities: value_4,
            })
        }

        #[inline]
        pub(super) fn count(system: &Record_clock_masses_names) -> i64 {
            rt::vector_size(&system.names)
        }

        #[inline]
        pub(super) fn name(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
        ) -> Outcome<Str> {
            rt::placed(
                basis_Vector::sub(program, &system.names, i),
                "1-system.aml:63:30",
            )
        }

        #[inline]
        pub(super) fn mass(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
        ) -> Outcome<f64> {
            rt::placed(
                basis_Vector::sub_2(program, &system.masses, i),
                "1-system.aml:64:30",
            )
        }

        #[inline]
        pub(super) fn position(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
        ) -> Outcome<Record_x_y> {
            rt::placed(
                basis_Array::sub(program, &system.positions, i),
                "1-system.aml:65:34",
            )
        }

        #[inline]
        pub(super) fn time(system: &Record_clock_masses_names) -> f64 {
            system.clock.get()
        }

        #[inline]
        pub(super) fn bodies(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<List<Record_mass_name_position>> {
            rt::placed(
                basis_List::tabulate(
                    program,
                    System::count(system),
                    &Fn_int_to_real_string_real_real_real_real::anonymous(
                        Rc::new(
                            Fn_int_to_real_string_real_real_real_real_anonymous(
                                system.clone(),
                            ),
                        ),
                    ),
                ),
                "1-system.aml:69:5",
            )
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
        ) -> Outcome<Record_mass_name_position> {
            let value: Str = System::name(program, system, i)?;
            let value_2: f64 = System::mass(program, system, i)?;
            let value_3: Record_x_y = System::position(program, system, i)?;
            let value_4: Record_x_y = rt::placed(
                basis_Array::sub(program, &system.velocities, i),
                "1-system.aml:71:52",
            )?;
            Ok(Record_mass_name_position {
                mass: value_2,
                name: value,
                position: value_3,
                velocity: value_4,
            })
        }

        #[inline]
        pub(super) fn foldPairs(
            program: &mut Program,
            visit: &Fn_int_int_real_real_real_to_real,
            start_: f64,
            system: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            System::go(program, visit, system, 0, 1, start_)
        }

        #[inline]
        pub(super) fn foldPairs_2(
            program: &mut Program,
            visit: &Fn_int_int_real_real_unit_to_unit,
            start_: (),
            system: &Record_clock_masses_names,
        ) -> Outcome<()> {
            System::go_2(program, visit, system, 0, 1, start_)?;
            Ok(())
        }

        #[inline]
        pub(super) fn foldPairs_3(
            program: &mut Program,
            visit: &Fn_int_int_real_real_string_string_real_to_string_string_real,
            start_: &Record_first_second_time,
            system: &Record_clock_masses_names,
        ) -> Outcome<Record_first_second_time> {
            System::go_3(program, visit, system, 0, 1, start_.clone())
        }

        #[inline]
        pub(super) fn go(
            program: &mut Program,
            visit: &Fn_int_int_real_real_real_to_real,
            system: &Record_clock_masses_names,
            mut i: i64,
            mut j: i64,
            mut sum: f64,
        ) -> Outcome<f64> {
            let mut visit = visit;
            let mut system = system;
            loop {
                return if i >= System::count(system) {
                    Ok(sum)
                } else if j >= System::count(system) {
                    (i, j) = (
                        rt::add(i, 1, "1-system.aml:78:46")?,
                        rt::add(i, 2, "1-system.aml:78:53")?,
                    );
                    continue;
                } else {
                    let value_2: i64 = rt::add(j, 1, "1-system.aml:80:20")?;
                    let value: (i64, i64, Record_x_y, f64) = (
                        i,
                        j,
                        Plane::sub(
                            System::position(program, system, j)?,
                            System::position(program, system, i)?,
                        ),
                        sum,
                    );
                    (j, sum) = (
                        value_2,
                        super::call_int_int_real_real_real_to_real(
                            program,
                            visit,
                            value,
                        )?,
                    );
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn go_2(
            program: &mut Program,
            visit: &Fn_int_int_real_real_unit_to_unit,
            system: &Record_clock_masses_names,
            mut i: i64,
            mut j: i64,
            mut sum: (),
        ) -> Outcome<()> {
            let mut visit = visit;
            let mut system = system;
            loop {
                if !(i >= System::count(system)) {
                    if j >= System::count(system) {
                        (i, j) = (
                            rt::add(i, 1, "1-system.aml:78:46")?,
                            rt::add(i, 2, "1-system.aml:78:53")?,
                        );
                        continue;
                    } else {
                        let value_2: i64 = rt::add(j, 1, "1-system.aml:80:20")?;
                        let value: (i64, i64, Record_x_y, ()) = (
                            i,
                            j,
                            Plane::sub(
                                System::position(program, system, j)?,
                                System::position(program, system, i)?,
                            ),
                            sum,
                        );
                        super::call_int_int_real_real_unit_to_unit(
                            program,
                            visit,
                            value,
                        )?;
                        (j, sum) = (value_2, ());
                        continue;
                    }
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn go_3(
            program: &mut Program,
            visit: &Fn_int_int_real_real_string_string_real_to_string_string_real,
            system: &Record_clock_masses_names,
            mut i: i64,
            mut j: i64,
            mut sum: Record_first_second_time,
        ) -> Outcome<Record_first_second_time> {
            let mut visit = visit;
            let mut system = system;
            loop {
                return if i >= System::count(system) {
                    Ok(sum)
                } else if j >= System::count(system) {
                    (i, j) = (
                        rt::add(i, 1, "1-system.aml:78:46")?,
                        rt::add(i, 2, "1-system.aml:78:53")?,
                    );
                    continue;
                } else {
                    let value_2: i64 = rt::add(j, 1, "1-system.aml:80:20")?;
                    let value: (i64, i64, Record_x_y, Record_first_second_time) = (
                        i,
                        j,
                        Plane::sub(
                            System::position(program, system, j)?,
                            System::position(program, system, i)?,
                        ),
                        sum,
                    );
                    (j, sum) = (
                        value_2,
                        super::call_int_int_real_real_string_string_real_to_string_string_real(
                            program,
                            visit,
                            &value,
                        )?,
                    );
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn energy(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            let value: f64 = basis_List::foldl(
                &Fn_real_string_real_real_real_real_real_to_real::kinetic,
                0.0,
                &System::bodies(program, system)?,
            );
            System::foldPairs(
                program,
                &Fn_int_int_real_real_real_to_real::potential(
                    Rc::new(Fn_int_int_real_real_real_to_real_potential(system.clone())),
                ),
                value,
                system,
            )
        }

        #[inline]
        pub(super) fn kinetic(argument: &Record_mass_name_position, sum: f64) -> f64 {
            let mass: f64 = argument.mass;
            let velocity: Record_x_y = argument.velocity;
            sum + 0.5 * mass * Plane::dot(velocity, velocity)
        }

        #[inline]
        pub(super) fn potential(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
            j: i64,
            line: Record_x_y,
            sum: f64,
        ) -> Outcome<f64> {
            Ok(
                sum
                    - System::mass(program, system, i)?
                        * System::mass(program, system, j)? / Plane::norm(line),
            )
        }

        #[inline]
        pub(super) fn momentum(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<Record_x_y> {
            Ok(
                basis_List::foldl_2(
                    &Fn_real_string_real_real_real_real_real_rea_to_real_real::anonymous,
                    program.Plane_zero,
                    &System::bodies(program, system)?,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous_2(
            argument: &Record_mass_name_position,
            sum: Record_x_y,
        ) -> Record_x_y {
            let mass: f64 = argument.mass;
            let velocity: Record_x_y = argument.velocity;
            Plane::add(sum, Plane::scale(mass, velocity))
        }

        #[inline]
        pub(super) fn angularMomentum(
            program: &mut Program,
            system: &Record_clock_masses_names,
        ) -> Outcome<f64> {
            Ok(
                basis_List::foldl(
                    &Fn_real_string_real_real_real_real_real_to_real::anonymous,
                    0.0,
                    &System::bodies(program, system)?,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous_3(
            argument: &Record_mass_name_position,
            sum: f64,
        ) -> f64 {
            let mass: f64 = argument.mass;
            let position: Record_x_y = argument.position;
            let velocity: Record_x_y = argument.velocity;
            sum + mass * Plane::cross(position, velocity)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn tightest(
            program: &mut Program,
            flow: &Flow,
            system: &Record_clock_masses_names,
        ) -> Outcome<Record_first_second_time> {
            // 1-system.aml:103:12: advised entry of `System.tightest`
            let pair: Pair = Pair::tightest;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            // 4-profiler.aml:51:5: before advice
            Profiler::work(program, &pair, system, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            System::foldPairs_3(
                program,
                &Fn_int_int_real_real_string_string_real_to_string_string_real::sooner(
                    Rc::new(
                        Fn_int_int_real_real_string_string_real_to_string_string_real_sooner(
                            system.clone(),
                        ),
                    ),
                ),
                &Record_first_second_time {
                    first: Str::new(""),
                    second: Str::new(""),
                    time: basis_Real::posInf(),
                },
                system,
            )
        }

        #[inline]
        pub(super) fn sooner(
            program: &mut Program,
            system: &Record_clock_masses_names,
            i: i64,
            j: i64,
            line: Record_x_y,
            best: &Record_first_second_time,
        ) -> Outcome<Record_first_second_time> {
            let r: f64 = Plane::norm(line);
            let time: f64 = f64::sqrt(
                r * r * r
                    / (System::mass(program, system, i)?
                        + System::mass(program, system, j)?),
            );
            if time < best.time {
                Ok(Record_first_second_time {
                    first: System::name(program, system, i)?,
                    second: System::name(program, system, j)?,
                    time: time,
                })
            } else {
                Ok(best.clone())
            }
        }

        #[inline]
        pub(super) fn nudge(
            program: &mut Program,
            values: &rt::Array<Record_x_y>,
            i: i64,
            k: f64,
            direction: Record_x_y,
        ) -> Outcome<()> {
            let value: Record_x_y = Plane::add(
                rt::placed(basis_Array::sub(program, values, i), "1-system.aml:119:41")?,
                Plane::scale(k, direction),
            );
            rt::placed(
                basis_Array::update(program, values, i, value),
                "1-system.aml:119:5",
            )?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn gravity(
            program: &mut Program,
            flow: &Flow,
            system: &Record_clock_masses_names,
        ) -> Outcome<rt::Array<Record_x_y>> {
            // 1-system.aml:122:12: advised entry of `System.gravity`
            let pair: Pair = Pair::gravity;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            // 4-profiler.aml:51:5: before advice
            Profiler::work(program, &pair, system, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let accelerations: rt::Array<Record_x_y> = rt::placed(
                basis::array(program, System::count(system), program.Plane_zero),
                "1-system.aml:124:27",
            )?;
            System::foldPairs_2(
                program,
                &Fn_int_int_real_real_unit_to_unit::pull(
                    Rc::new(
                        Fn_int_int_real_real_unit_to_unit_pull(
                            system.clone(),
                            accelerations.clone(),
                        ),
                    ),
                ),
                (),
                system,
            )?;
            let result: rt::Array<Record_x_y> = accelerations;
            // 5-checker.aml:69:5: after advice
            Checker::finite(program, &result, &callers)?;
            Ok(result)
        }

        #[inline]
        pub(super) fn pull(
            program: &mut Program,
            system: &Record_clock_masses_names,
            accelerations: &rt::Array<Record_x_y>,
            i: i64,
            j: i64,
            line: Record_x_y,
            argument: (),
        ) -> Outcome<()> {
            let r: f64 = Plane::norm(line);
            let strength: f64 = 1.0 / (r * r * r);
            let value: f64 = strength * System::mass(program, system, j)?;
            System::nudge(program, accelerations, i, value, line)?;
            let value_2: f64 = -strength * System::mass(program, system, i)?;
            System::nudge(program, accelerations, j, value_2, line)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn drift(
            program: &mut Program,
            flow: &Flow,
            argument: &(Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 1-system.aml:138:12: advised entry of `System.drift`
            let pair: Pair = Pair::drift;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let positions = &argument.0.positions;
            let velocities = &argument.0.velocities;
            let clock = &argument.0.clock;
            let span: f64 = argument.1;
            rt::placed(
                basis_Array::appi(
                    program,
                    &Fn_int_real_real_to_unit::anonymous_2(positions.clone(), span),
                    velocities,
                ),
                "1-system.aml:139:6",
            )?;
            clock.set(clock.get() + span);
            Ok(())
        }

        #[inline]
        pub(super) fn anonymous_5(
            program: &mut Program,
            positions: &rt::Array<Record_x_y>,
            span: f64,
            i: i64,
            velocity: Record_x_y,
        ) -> Outcome<()> {
            System::nudge(program, positions, i, span, velocity)?;
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn kick(
            program: &mut Program,
            flow: &Flow,
            argument: &(Record_clock_masses_names, f64),
        ) -> Outcome<()> {
            // 1-system.aml:142:12: advised entry of `System.kick`
            let pair: Pair = Pair::kick;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 4-profiler.aml:44:5: before advice
            Profiler::calls(program, &pair, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let system = &argument.0;
            let span: f64 = argument.1;
            let value_2: rt::Array<Record_x_y> = System::gravity(
                program,
                inner_flow,
                system,
            )?;
            rt::placed(
                basis_Array::appi(
                    program,
                    &Fn_int_real_real_to_unit::anonymous(
                        Rc::new(Fn_int_real_real_to_unit_anonymous(system.clone(), span)),
                    ),
                    &value_2,
                ),
                "1-system.aml:143:5",
            )?;
            Ok(())
        }

        #[inline]
        pub(super) fn anonymous_4(
            program: &mut Program,
            system: &Record_clock_masses_names,
            span: f64,
            i: i64,
            acceleration: Record_x_y,
        ) -> Outcome<()> {
            System::nudge(program, &system.velocities, i, span, acceleration)?;
            Ok(())
        }
    }

    mod Table {
        use super::*;

        #[inline]
        pub(super) fn signed(text: &Str) -> Outcome<Str> {
            rt::placed(
                basis_String::map(&Fn_char_to_char::anonymous, text),
                "3-simulation.aml:30:21",
            )
        }

        #[inline]
        pub(super) fn anonymous(c: u8) -> u8 {
            if c == b'~' { b'-' } else { c }
        }

        pub(super) fn fixed(program: &mut Program, digits: i64, x: f64) -> Outcome<Str> {
            let value: Fn_real_to_string = rt::placed(
                basis_Real::fmt(program, &realfmt::FIX(Some(digits))),
                "3-simulation.aml:31:32",
            )?;
            Table::signed(&super::call_real_to_string(program, &value, x)?)
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            heading: &Str,
            cells: List<Str>,
        ) -> Outcome<()> {
            let value: List<Str> = List::cons(
                Str::new("  "),
                List::cons(
                    rt::placed(
                        basis_StringCvt::padRight(program, b' ', 20, heading),
                        "3-simulation.aml:34:28",
                    )?,
                    rt::placed(
                        basis_List::map(
                            program,
                            &Fn_string_to_string::padLeft(b' ', 10),
                            cells,
                        ),
                        "3-simulation.aml:35:23",
                    )?,
                ),
            );
            program.io.print(&[&Str::join(&value), b"\n"])?;
            Ok(())
        }
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn base(argument: &radix) -> i64 {
            match *argument {
                radix::BIN => 2,
                radix::OCT => 8,
                radix::DEC => 10,
                radix::HEX => 16,
            }
        }

        #[inline]
        pub(super) fn following(
            text: &Str,
            ignoresCase: bool,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<slice_string>> {
            basis::from_2(text, ignoresCase, getc, 0, source.clone())
        }

        #[inline]
        pub(super) fn fits(
            text: &Str,
            ignoresCase: bool,
            c: u8,
            i: i64,
        ) -> Outcome<bool> {
            let value: u8 = if ignoresCase { basis::toLower(c)? } else { c };
            Ok(value == text.at(i))
        }

        #[inline]
        pub(super) fn shortest() -> i64 {
            -1
        }

        #[inline]
        pub(super) fn from_2(
            text: &Str,
            mut ignoresCase: bool,
            getc: &Fn_slice_string_to_char_slice_string_option,
            mut i: i64,
            mut source: slice_string,
        ) -> Outcome<Option<slice_string>> {
            let mut text = text;
            let mut getc = getc;
            loop {
                return if i == text.size() {
                    Ok(Some(source))
                } else {
                    let subject: Option<(u8, slice_string)> = super::call_slice_string_to_char_slice_string_option(
                        getc,
                        &source,
                    )?;
                    match subject {
                        Some(ref part) => {
                            let c: u8 = part.0;
                            let rest = &part.1;
                            if basis::fits(text, ignoresCase, c, i)? {
                                (i, source) = (rt::add(i, 1, "")?, rest.clone());
                                continue;
                            } else {
                                Ok(None)
                            }
                        }
                        None => Ok(None),
                    }
                };
            }
        }

        #[inline]
        pub(super) fn zeros(program: &mut Program, count: i64) -> Outcome<Str> {
            basis_StringCvt::padLeft(program, b'0', count, &Str::new(""))
        }

        #[inline]
        pub(super) fn maxSize() -> i64 {
            2147483647
        }

        #[inline]
        pub(super) fn explode(s: &Str) -> Outcome<List<u8>> {
            basis::gather(s, s.size(), List::NIL)
        }

        #[inline]
        pub(super) fn gather(
            s: &Str,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            let mut s = s;
            loop {
                return if i == 0 {
                    Ok(done)
                } else {
                    (i, done) = (
                        rt::sub(i, 1, "")?,
                        List::cons(s.at(rt::sub(i, 1, "")?), done),
                    );
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn decimal(
            program: &mut Program,
            x: f64,
            precision: i64,
        ) -> Outcome<(Str, i64)> {
            let text: Str = rt::real_as_scientific(x, precision);
            let at: i64 = basis::marker(program, &text, rt::sub(text.size(), 1, "")?)?;
            let isNegative: bool = basis_String::sub(
                program,
                &text,
                rt::add(at, 1, "")?,
            )? == b'-';
            let power: i64 = basis_List::foldl_3(
                &Fn_char_int_to_int::add,
                0,
                &basis::explode(&basis_String::extract(program, &text, at, None)?)?,
            )?;
            let fraction: Str = if at > 1 {
                basis_String::substring(program, &text, 2, rt::sub(at, 2, "")?)?
            } else {
                Str::new("")
            };
            let value_2: Str = Str::concat(
                &[&basis_String::substring(program, &text, 0, 1)?, &fraction],
            );
            let value: i64 = if isNegative { rt::neg(power, "")? } else { power };
            Ok((value_2, value))
        }

        #[inline]
        pub(super) fn array(
            program: &mut Program,
            n: i64,
            x: Record_x_y,
        ) -> Outcome<rt::Array<Record_x_y>> {
            if n < 0 || n > basis::maxSize() {
                return Err(program.raise(Exn::Size, ""));
            } else {
                rt::Array::filled(n, x)
            }
        }

        #[inline]
        pub(super) fn array_2(
            program: &mut Program,
            n: i64,
            x: &Str,
        ) -> Outcome<rt::Array<Str>> {
            if n < 0 || n > basis::maxSize() {
                return Err(program.raise(Exn::Size, ""));
            } else {
                rt::Array::filled(n, x.clone())
            }
        }

        #[inline]
        pub(super) fn array_3(
            program: &mut Program,
            n: i64,
            x: f64,
        ) -> Outcome<rt::Array<f64>> {
            if n < 0 || n > basis::maxSize() {
                return Err(program.raise(Exn::Size, ""));
            } else {
                rt::Array::filled(n, x)
            }
        }

        #[inline]
        pub(super) fn occursAt(part: &Str, s: &Str, start_: i64) -> Outcome<bool> {
            let value: bool = start_ >= 0
                && part.size() <= rt::sub(s.size(), start_, "")?;
            Ok(value && basis::from(part, s, start_, 0)?)
        }

        #[inline]
        pub(super) fn o(
            f: &Fn_real_to_bool,
            g: &Fn_real_real_to_real,
            x: Record_x_y,
        ) -> bool {
            super::call_real_to_bool(f, super::call_real_real_to_real(g, x))
        }

        #[inline]
        pub(super) fn o_2(
            f: &Fn_int_to_string,
            g: &Fn_int_ref_to_int,
            x: &Ref<i64>,
        ) -> Str {
            super::call_int_to_string(f, super::call_int_ref_to_int(g, x))
        }

        #[inline]
        pub(super) fn marker(
            program: &mut Program,
            text: &Str,
            mut i: i64,
        ) -> Outcome<i64> {
            let mut text = text;
            loop {
                return if basis_String::sub(program, text, i)? == b'e' {
                    Ok(i)
                } else {
                    i = rt::sub(i, 1, "")?;
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn from(
            part: &Str,
            s: &Str,
            mut start_: i64,
            mut i: i64,
        ) -> Outcome<bool> {
            let mut part = part;
            let mut s = s;
            loop {
                return if i == part.size() {
                    Ok(true)
                } else if part.at(i) == s.at(rt::add(start_, i, "")?) {
                    i = rt::add(i, 1, "")?;
                    continue;
                } else {
                    Ok(false)
                };
            }
        }

        #[inline]
        pub(super) fn after(
            text: &Str,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<slice_string>> {
            basis::following(text, true, getc, source)
        }

        #[inline]
        pub(super) fn digit(
            base: i64,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(i64, slice_string)>> {
            let subject: Option<(u8, slice_string)> = super::call_slice_string_to_char_slice_string_option(
                getc,
                source,
            )?;
            match subject {
                Some(ref part) => {
                    let c: u8 = part.0;
                    let rest = &part.1;
                    let value: i64 = if b'0' <= c && c <= b'9' {
                        rt::sub(i64::from(c), i64::from(b'0'), "")?
                    } else if basis::toLower(c)? >= b'a' {
                        rt::add(
                            rt::sub(i64::from(basis::toLower(c)?), i64::from(b'a'), "")?,
                            10,
                            "",
                        )?
                    } else {
                        base
                    };
                    if value < base { Ok(Some((value, rest.clone()))) } else { Ok(None) }
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn add(c: u8, n: i64) -> Outcome<i64> {
            if basis_Char::isDigit(c) {
                rt::sub(
                    rt::add(rt::mul(n, 10, "")?, i64::from(c), "")?,
                    i64::from(b'0'),
                    "",
                )
            } else {
                Ok(n)
            }
        }

        #[inline]
        pub(super) fn isSpace(c: u8) -> bool {
            c == b' ' || b'\t' <= c && c <= b'\r'
        }

        #[inline]
        pub(super) fn toLower(c: u8) -> Outcome<u8> {
            if b'A' <= c && c <= b'Z' {
                Ok(Str::byte(rt::add(i64::from(c), 32, "")?))
            } else {
                Ok(c)
            }
        }

        #[inline]
        pub(super) fn fromList(
            program: &mut Program,
            list: &List<Record_x_y>,
        ) -> Outcome<rt::Array<Record_x_y>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(&rt::Cons(first, _)) => {
                    let cells: rt::Array<Record_x_y> = basis::array(
                        program,
                        basis::length_2(list)?,
                        first,
                    )?;
                    basis::fill(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fromList_2(
            program: &mut Program,
            list: &List<Str>,
        ) -> Outcome<rt::Array<Str>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(&rt::Cons(ref first, _)) => {
                    let cells: rt::Array<Str> = basis::array_2(
                        program,
                        basis::length_3(list)?,
                        first,
                    )?;
                    basis::fill_2(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fromList_3(
            program: &mut Program,
            list: &List<f64>,
        ) -> Outcome<rt::Array<f64>> {
            match list.split() {
                None => Ok(rt::Array::from(Vec::new())),
                Some(&rt::Cons(first, _)) => {
                    let cells: rt::Array<f64> = basis::array_3(
                        program,
                        basis::length_4(list)?,
                        first,
                    )?;
                    basis::fill_3(&cells, 0, list)
                }
            }
        }

        #[inline]
        pub(super) fn fill(
            cells: &rt::Array<Record_x_y>,
            mut i: i64,
            argument: &List<Record_x_y>,
        ) -> Outcome<rt::Array<Record_x_y>> {
            let mut cells = cells;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(cells.clone()),
                    Some(&rt::Cons(x, ref rest)) => {
                        cells.set(i, x);
                        (i, argument) = (rt::add(i, 1, "")?, rest);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn fill_2(
            cells: &rt::Array<Str>,
            mut i: i64,
            argument: &List<Str>,
        ) -> Outcome<rt::Array<Str>> {
            let mut cells = cells;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(cells.clone()),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        cells.set(i, x.clone());
                        (i, argument) = (rt::add(i, 1, "")?, rest);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn fill_3(
            cells: &rt::Array<f64>,
            mut i: i64,
            argument: &List<f64>,
        ) -> Outcome<rt::Array<f64>> {
            let mut cells = cells;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(cells.clone()),
                    Some(&rt::Cons(x, ref rest)) => {
                        cells.set(i, x);
                        (i, argument) = (rt::add(i, 1, "")?, rest);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn withExponent(
            program: &mut Program,
            digits: &Str,
            power: i64,
        ) -> Outcome<Str> {
            let value_2: Str = basis_String::substring(program, digits, 0, 1)?;
            let value: Str = if digits.size() > 1 {
                Str::new(".")
            } else {
                Str::new("")
            };
            Ok(
                Str::concat(
                    &[
                        &value_2,
                        &value,
                        &basis_String::extract(program, digits, 1, None)?,
                        b"E",
                        &Str::from_int(power),
                    ],
                ),
            )
        }

        #[inline]
        pub(super) fn digits(
            base: i64,
            most: i64,
            add: &Fn_int_int_to_int,
            start_: i64,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<(i64, i64, slice_string)> {
            basis::gather_2(base, most, add, getc, start_, 0, source.clone())
        }

        #[inline]
        pub(super) fn digits_2(
            base: i64,
            most: i64,
            add: &Fn_int_list_int_to_int_list,
            start_: &List<i64>,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<(List<i64>, i64, slice_string)> {
            basis::gather_3(base, most, add, getc, start_.clone(), 0, source.clone())
        }

        #[inline]
        pub(super) fn general(
            program: &mut Program,
            x: f64,
            precision: i64,
        ) -> Outcome<Str> {
            let subject: (Str, i64) = basis::decimal(
                program,
                x,
                rt::sub(precision, 1, "")?,
            )?;
            let all: Str = subject.0;
            let power: i64 = subject.1;
            let value: i64 = basis::needed(program, &all, all.size())?;
            let digits: Str = basis_String::substring(program, &all, 0, value)?;
            if power < -6 || power >= precision {
                basis::withExponent(program, &digits, power)
            } else if power < 0 {
                Ok(
                    Str::concat(
                        &[
                            b"0.",
                            &basis::zeros(program, rt::sub(-1, power, "")?)?,
                            &digits,
                        ],
                    ),
                )
            } else if digits.size() <= rt::add(power, 1, "")? {
                Ok(
                    Str::concat(
                        &[
                            &digits,
                            &basis::zeros(
                                program,
                                rt::sub(rt::add(power, 1, "")?, digits.size(), "")?,
                            )?,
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
        pub(super) fn gather_2(
            mut base: i64,
            mut most: i64,
            add: &Fn_int_int_to_int,
            getc: &Fn_slice_string_to_char_slice_string_option,
            mut total: i64,
            mut count: i64,
            mut source: slice_string,
        ) -> Outcome<(i64, i64, slice_string)> {
            let mut add = add;
            let mut getc = getc;
            loop {
                let subject: Option<(i64, slice_string)> = if count == most {
                    None
                } else {
                    basis::digit(base, getc, &source)?
                };
                return match subject {
                    Some(ref part) => {
                        let value: i64 = part.0;
                        let rest = &part.1;
                        (total, count, source) = (
                            super::call_int_int_to_int(add, (total, value))?,
                            rt::add(count, 1, "")?,
                            rest.clone(),
                        );
                        continue;
                    }
                    None => Ok((total, count, source)),
                };
            }
        }

        #[inline]
        pub(super) fn gather_3(
            mut base: i64,
            mut most: i64,
            add: &Fn_int_list_int_to_int_list,
            getc: &Fn_slice_string_to_char_slice_string_option,
            mut total: List<i64>,
            mut count: i64,
            mut source: slice_string,
        ) -> Outcome<(List<i64>, i64, slice_string)> {
            let mut add = add;
            let mut getc = getc;
            loop {
                let subject: Option<(i64, slice_string)> = if count == most {
                    None
                } else {
                    basis::digit(base, getc, &source)?
                };
                return match subject {
                    Some(ref part) => {
                        let value: i64 = part.0;
                        let rest = &part.1;
                        (total, count, source) = (
                            super::call_int_list_int_to_int_list(add, &(total, value)),
                            rt::add(count, 1, "")?,
                            rest.clone(),
                        );
                        continue;
                    }
                    None => Ok((total, count, source)),
                };
            }
        }

        #[inline]
        pub(super) fn needed(
            program: &mut Program,
            all: &Str,
            mut n: i64,
        ) -> Outcome<i64> {
            let mut all = all;
            loop {
                let value: bool = n > 1
                    && basis_String::sub(program, all, rt::sub(n, 1, "")?)? == b'0';
                return if value {
                    n = rt::sub(n, 1, "")?;
                    continue;
                } else {
                    Ok(n)
                };
            }
        }

        #[inline]
        pub(super) fn length(list: &List<Record_mass_name_position>) -> Outcome<i64> {
            basis::count(list, 0)
        }

        #[inline]
        pub(super) fn length_2(list: &List<Record_x_y>) -> Outcome<i64> {
            basis::count_2(list, 0)
        }

        #[inline]
        pub(super) fn length_3(list: &List<Str>) -> Outcome<i64> {
            basis::count_3(list, 0)
        }

        #[inline]
        pub(super) fn length_4(list: &List<f64>) -> Outcome<i64> {
            basis::count_4(list, 0)
        }

        #[inline]
        pub(super) fn length_5(list: &List<i64>) -> Outcome<i64> {
            basis::count_5(list, 0)
        }

        #[inline]
        pub(super) fn count(
            argument: &List<Record_mass_name_position>,
            mut n: i64,
        ) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn count_2(argument: &List<Record_x_y>, mut n: i64) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn count_3(argument: &List<Str>, mut n: i64) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn count_4(argument: &List<f64>, mut n: i64) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn count_5(argument: &List<i64>, mut n: i64) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        pub(super) fn number(
            program: &Program,
            argument: &List<Str>,
            add: &Fn_int_int_to_int,
            mut zero: i64,
            mut base: i64,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(i64, slice_string)>> {
            program.stack.check("")?;
            let mut argument = argument;
            let mut add = add;
            let mut getc = getc;
            let mut source = source;
            loop {
                return match argument.split() {
                    None => {
                        let subject: (i64, i64, slice_string) = basis::digits(
                            base,
                            basis::maxSize(),
                            add,
                            zero,
                            getc,
                            source,
                        )?;
                        if subject.1 == 0 {
                            Ok(None)
                        } else {
                            let total: i64 = subject.0;
                            let rest: slice_string = subject.2;
                            Ok(Some((total, rest)))
                        }
                    }
                    Some(&rt::Cons(ref prefix, ref others)) => {
                        let subject_2: Option<slice_string> = basis::following(
                            prefix,
                            false,
                            getc,
                            source,
                        )?;
                        let prefixed: Option<(i64, slice_string)> = match subject_2 {
                            Some(ref rest_2) => {
                                basis::number(
                                    program,
                                    &List::NIL,
                                    add,
                                    zero,
                                    base,
                                    getc,
                                    rest_2,
                                )?
                            }
                            None => None,
                        };
                        if basis_Option::isSome_2(&prefixed) {
                            Ok(prefixed)
                        } else {
                            argument = others;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend(
            mut argument: List<Record_callee_caller_calls>,
            mut back: List<Record_callee_caller_calls>,
        ) -> List<Record_callee_caller_calls> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_2(
            mut argument: List<Record_mass_name_position>,
            mut back: List<Record_mass_name_position>,
        ) -> List<Record_mass_name_position> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_3(
            mut argument: List<Record_count_method_step>,
            mut back: List<Record_count_method_step>,
        ) -> List<Record_count_method_step> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_4(
            mut argument: List<Str>,
            mut back: List<Str>,
        ) -> List<Str> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_5(
            mut argument: List<Record_error_name_tolerance>,
            mut back: List<Record_error_name_tolerance>,
        ) -> List<Record_error_name_tolerance> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_6(
            mut argument: List<f64>,
            mut back: List<f64>,
        ) -> List<f64> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_7(
            mut argument: List<Record_x_y>,
            mut back: List<Record_x_y>,
        ) -> List<Record_x_y> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_8(
            mut argument: List<u8>,
            mut back: List<u8>,
        ) -> List<u8> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_9(
            mut argument: List<i64>,
            mut back: List<i64>,
        ) -> List<i64> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn rev(
            list: List<Record_callee_caller_calls>,
        ) -> List<Record_callee_caller_calls> {
            basis::revAppend(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_2(
            list: List<Record_mass_name_position>,
        ) -> List<Record_mass_name_position> {
            basis::revAppend_2(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_3(
            list: List<Record_count_method_step>,
        ) -> List<Record_count_method_step> {
            basis::revAppend_3(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_4(list: List<Str>) -> List<Str> {
            basis::revAppend_4(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_5(
            list: List<Record_error_name_tolerance>,
        ) -> List<Record_error_name_tolerance> {
            basis::revAppend_5(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_6(list: List<f64>) -> List<f64> {
            basis::revAppend_6(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_7(list: List<Record_x_y>) -> List<Record_x_y> {
            basis::revAppend_7(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_8(list: List<u8>) -> List<u8> {
            basis::revAppend_8(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_9(list: List<i64>) -> List<i64> {
            basis::revAppend_9(list, List::NIL)
        }

        #[inline]
        pub(super) fn at(
            front: List<Record_callee_caller_calls>,
            back: &List<Record_callee_caller_calls>,
        ) -> List<Record_callee_caller_calls> {
            match back.split() {
                None => front,
                _ => basis::revAppend(basis::rev(front), back.clone()),
            }
        }

        #[inline]
        pub(super) fn at_2(front: List<Str>, back: &List<Str>) -> List<Str> {
            match back.split() {
                None => front,
                _ => basis::revAppend_4(basis::rev_4(front), back.clone()),
            }
        }

        #[inline]
        pub(super) fn at_3(front: List<i64>, back: &List<i64>) -> List<i64> {
            match back.split() {
                None => front,
                _ => basis::revAppend_9(basis::rev_9(front), back.clone()),
            }
        }

        #[inline]
        pub(super) fn sign(
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<(bool, slice_string)> {
            let subject: Option<(u8, slice_string)> = super::call_slice_string_to_char_slice_string_option(
                getc,
                source,
            )?;
            'next_1: {
                return match subject {
                    Some(ref part) => {
                        match part.0 {
                            b'+' => {
                                let rest = &part.1;
                                Ok((false, rest.clone()))
                            }
                            b'~' => {
                                let rest_2 = &part.1;
                                Ok((true, rest_2.clone()))
                            }
                            b'-' => {
                                let rest_3 = &part.1;
                                Ok((true, rest_3.clone()))
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Ok((false, source.clone()))
        }

        #[inline]
        pub(super) fn decimal_2(
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(List<i64>, List<i64>, slice_string)>> {
            let subject: (List<i64>, slice_string) = basis::run(getc, source)?;
            let whole: List<i64> = subject.0;
            let rest: slice_string = subject.1;
            let subject_2: Option<(List<i64>, slice_string)> = basis_Option::map_3(
                &Fn_slice_string_to_int_list_slice_string::run(getc.clone()),
                &basis::after(&Str::new("."), getc, &rest)?,
            )?;
            'next_1: {
                return match subject_2 {
                    Some(ref part) => {
                        match part.0.split() {
                            Some(&rt::Cons(_, _)) => {
                                let fraction = &part.0;
                                let rest_2 = &part.1;
                                Ok(Some((whole, fraction.clone(), rest_2.clone())))
                            }
                            _ => {
                                match whole.split() {
                                    None => Ok(None),
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                        }
                    }
                    _ => {
                        match whole.split() {
                            None => Ok(None),
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                };
            }
            Ok(Some((whole, List::NIL, rest)))
        }

        #[inline]
        pub(super) fn run(
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<(List<i64>, slice_string)> {
            let subject: (List<i64>, i64, slice_string) = basis::digits_2(
                10,
                basis::maxSize(),
                &Fn_int_list_int_to_int_list::anonymous,
                &List::NIL,
                getc,
                source,
            )?;
            let done: List<i64> = subject.0;
            let rest: slice_string = subject.2;
            Ok((basis::rev_9(done), rest))
        }

        #[inline]
        pub(super) fn anonymous(ds: &List<i64>, d: i64) -> List<i64> {
            List::cons(d, ds.clone())
        }
    }

    mod basis_Array {
        use super::*;

        #[inline]
        pub(super) fn update(
            program: &mut Program,
            a: &rt::Array<Record_x_y>,
            i: i64,
            x: Record_x_y,
        ) -> Outcome<()> {
            if i < 0 || i >= a.size() {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                a.set(i, x);
            }
            Ok(())
        }

        #[inline]
        pub(super) fn sub(
            program: &mut Program,
            s: &rt::Array<Record_x_y>,
            i: i64,
        ) -> Outcome<Record_x_y> {
            if i < 0 || i >= s.size() {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(s.at(i))
            }
        }

        #[inline]
        pub(super) fn appi(
            program: &mut Program,
            f: &Fn_int_real_real_to_unit,
            s: &rt::Array<Record_x_y>,
        ) -> Outcome<()> {
            basis_Array::from_2(program, f, s, 0)?;
            Ok(())
        }

        #[inline]
        pub(super) fn from_2(
            program: &mut Program,
            f: &Fn_int_real_real_to_unit,
            s: &rt::Array<Record_x_y>,
            mut i: i64,
        ) -> Outcome<()> {
            let mut f = f;
            let mut s = s;
            loop {
                if i < s.size() {
                    super::call_int_real_real_to_unit(program, f, (i, s.at(i)))?;
                    i = rt::add(i, 1, "")?;
                    continue;
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn all(
            fits: &Fn_real_real_to_bool,
            s: &rt::Array<Record_x_y>,
        ) -> Outcome<bool> {
            basis_Array::from(fits, s, 0)
        }

        #[inline]
        pub(super) fn from(
            fits: &Fn_real_real_to_bool,
            s: &rt::Array<Record_x_y>,
            mut i: i64,
        ) -> Outcome<bool> {
            let mut fits = fits;
            let mut s = s;
            loop {
                return if i == s.size() {
                    Ok(true)
                } else if super::call_real_real_to_bool(fits, s.at(i)) {
                    i = rt::add(i, 1, "")?;
                    continue;
                } else {
                    Ok(false)
                };
            }
        }
    }

    mod basis_Char {
        use super::*;

        #[inline]
        pub(super) fn isDigit(c: u8) -> bool {
            b'0' <= c && c <= b'9'
        }
    }

    mod basis_CharVectorSlice {
        use super::*;

        #[inline]
        pub(super) fn vector(argument: &slice_string) -> Str {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(ref s, start_, count) = **fields;
                    s.slice(start_, count)
                }
            }
        }

        #[inline]
        pub(super) fn sub(
            program: &mut Program,
            s: &slice_string,
            i: i64,
        ) -> Outcome<u8> {
            if i < 0 || i >= basis_CharVectorSlice::length(s) {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                basis_CharVectorSlice::at(s, i)
            }
        }

        #[inline]
        pub(super) fn full(whole: &Str) -> slice_string {
            slice_string::Slice(
                Rc::new(slice_string_Slice(whole.clone(), 0, whole.size())),
            )
        }

        #[inline]
        pub(super) fn isEmpty(argument: &slice_string) -> bool {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(_, _, count) = **fields;
                    count == 0
                }
            }
        }

        #[inline]
        pub(super) fn subslice(
            program: &mut Program,
            argument: &slice_string,
            i: i64,
            wanted: Option<i64>,
        ) -> Outcome<slice_string> {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(ref whole, start_, count) = **fields;
                    if i < 0 || i > count {
                        return Err(program.raise(Exn::Subscript, ""));
                    } else {
                        match wanted {
                            None => {
                                Ok(
                                    slice_string::Slice(
                                        Rc::new(
                                            slice_string_Slice(
                                                whole.clone(),
                                                rt::add(start_, i, "")?,
                                                rt::sub(count, i, "")?,
                                            ),
                                        ),
                                    ),
                                )
                            }
                            Some(n) => {
                                if n < 0 || n > rt::sub(count, i, "")? {
                                    return Err(program.raise(Exn::Subscript, ""));
                                } else {
                                    Ok(
                                        slice_string::Slice(
                                            Rc::new(
                                                slice_string_Slice(
                                                    whole.clone(),
                                                    rt::add(start_, i, "")?,
                                                    n,
                                                ),
                                            ),
                                        ),
                                    )
                                }
                            }
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn getItem(
            argument: &slice_string,
        ) -> Outcome<Option<(u8, slice_string)>> {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(ref whole, start_, count) = **fields;
                    if count == 0 {
                        Ok(None)
                    } else {
                        Ok(
                            Some((
                                whole.at(start_),
                                slice_string::Slice(
                                    Rc::new(
                                        slice_string_Slice(
                                            whole.clone(),
                                            rt::add(start_, 1, "")?,
                                            rt::sub(count, 1, "")?,
                                        ),
                                    ),
                                ),
                            )),
                        )
                    }
                }
            }
        }

        #[inline]
        pub(super) fn at(argument: &slice_string, i: i64) -> Outcome<u8> {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(ref whole, start_, _) = **fields;
                    Ok(whole.at(rt::add(start_, i, "")?))
                }
            }
        }

        #[inline]
        pub(super) fn length(argument: &slice_string) -> i64 {
            match *argument {
                slice_string::Slice(ref fields) => {
                    let slice_string_Slice(_, _, count) = **fields;
                    count
                }
            }
        }
    }

    mod basis_IEEEReal {
        use super::*;

        #[inline]
        pub(super) fn toString(argument: &Record_class_digits_exp) -> Str {
            let class = &argument.class;
            let sign: bool = argument.sign;
            let digits = &argument.digits;
            let exp: i64 = argument.exp;
            let value: Str = if sign { Str::new("~") } else { Str::new("") };
            let value_4: Str = match *class {
                float_class::NAN => Str::new("nan"),
                float_class::INF => Str::new("inf"),
                float_class::ZERO => Str::new("0.0"),
                _ => {
                    let value_3: Str = Str::join(
                        &basis_List::map_8(&Fn_int_to_string::inttostring_2, digits),
                    );
                    let value_2: Str = if exp == 0 {
                        Str::new("")
                    } else {
                        Str::concat(&[b"E", &Str::from_int(exp)])
                    };
                    Str::concat(&[b"0.", &value_3, &value_2])
                }
            };
            Str::concat(&[&value, &value_4])
        }

        #[inline]
        pub(super) fn withoutZeros(digits: &List<i64>) -> List<i64> {
            let mut digits = digits;
            loop {
                return match digits.split() {
                    Some(&rt::Cons(part, ref rest)) => {
                        if part == 0 {
                            digits = rest;
                            continue;
                        } else {
                            digits.clone()
                        }
                    }
                    _ => digits.clone(),
                };
            }
        }

        #[inline]
        pub(super) fn exponent(
            program: &Program,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<(i64, slice_string)> {
            let start_: Option<(bool, slice_string)> = basis_Option::map_4(
                &Fn_slice_string_to_bool_slice_string::sign(getc.clone()),
                &basis::after(&Str::new("e"), getc, source)?,
            )?;
            Ok(
                basis_Option::getOpt_2(
                    &basis_Option::mapPartial(
                        program,
                        &Fn_bool_slice_string_to_int_slice_string_option::signed(
                            getc.clone(),
                        ),
                        &start_,
                    )?,
                    &(0, source.clone()),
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
        pub(super) fn signed(
            program: &Program,
            getc: &Fn_slice_string_to_char_slice_string_option,
            isNegative: bool,
            start_: &slice_string,
        ) -> Outcome<Option<(i64, slice_string)>> {
            basis_Option::map_5(
                &Fn_int_slice_string_to_int_slice_string::anonymous(isNegative),
                &basis::number(
                    program,
                    &List::NIL,
                    &Fn_int_int_to_int::add_2,
                    0,
                    10,
                    getc,
                    start_,
                )?,
            )
        }

        #[inline]
        pub(super) fn anonymous(
            isNegative: bool,
            n: i64,
            rest: &slice_string,
        ) -> Outcome<(i64, slice_string)> {
            let value: i64 = if isNegative { rt::neg(n, "")? } else { n };
            Ok((value, rest.clone()))
        }

        #[inline]
        pub(super) fn scan(
            program: &Program,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(Record_class_digits_exp, slice_string)>> {
            let subject: (bool, slice_string) = basis::sign(
                getc,
                &basis_StringCvt::skipWS(getc, source)?,
            )?;
            let sign: bool = subject.0;
            let start_: slice_string = subject.1;
            let subject_2: Option<(List<i64>, List<i64>, slice_string)> = basis::decimal_2(
                getc,
                &start_,
            )?;
            match subject_2 {
                None => {
                    basis_IEEEReal::named(
                        getc,
                        sign,
                        &start_,
                        &List::from([
                            (Str::new("infinity"), float_class::INF),
                            (Str::new("inf"), float_class::INF),
                            (Str::new("nan"), float_class::NAN),
                        ]),
                    )
                }
                Some(ref part) => {
                    let whole = &part.0;
                    let fraction = &part.1;
                    let rest = &part.2;
                    let subject_3: (i64, slice_string) = basis_IEEEReal::exponent(
                        program,
                        getc,
                        rest,
                    )?;
                    let scale: i64 = subject_3.0;
                    let rest_2: slice_string = subject_3.1;
                    let significant: List<i64> = basis_IEEEReal::withoutZeros(
                        &basis::at_3(whole.clone(), fraction),
                    );
                    let exp: i64 = rt::sub(
                        rt::add(scale, basis::length_5(&significant)?, "")?,
                        basis::length_5(fraction)?,
                        "",
                    )?;
                    let digits: List<i64> = basis::rev_9(
                        basis_IEEEReal::withoutZeros(&basis::rev_9(significant)),
                    );
                    match digits.split() {
                        None => {
                            Ok(
                                Some((
                                    basis_IEEEReal::plain(sign, &float_class::ZERO),
                                    rest_2,
                                )),
                            )
                        }
                        _ => {
                            let value: float_class = float_class::NORMAL;
                            Ok(
                                Some((
                                    Record_class_digits_exp {
                                        class: value,
                                        digits: digits,
                                        exp: exp,
                                        sign: sign,
                                    },
                                    rest_2,
                                )),
                            )
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn plain(sign: bool, class: &float_class) -> Record_class_digits_exp {
            let value: List<i64> = List::NIL;
            Record_class_digits_exp {
                class: class.clone(),
                digits: value,
                exp: 0,
                sign: sign,
            }
        }

        #[inline]
        pub(super) fn named(
            getc: &Fn_slice_string_to_char_slice_string_option,
            mut sign: bool,
            start_: &slice_string,
            argument: &List<(Str, float_class)>,
        ) -> Outcome<Option<(Record_class_digits_exp, slice_string)>> {
            let mut getc = getc;
            let mut start_ = start_;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(None),
                    Some(&rt::Cons(ref part, ref others)) => {
                        let name = &part.0;
                        let class = &part.1;
                        let subject: Option<slice_string> = basis::after(
                            name,
                            getc,
                            start_,
                        )?;
                        match subject {
                            Some(ref rest) => {
                                Ok(Some((basis_IEEEReal::plain(sign, class), rest.clone())))
                            }
                            None => {
                                argument = others;
                                continue;
                            }
                        }
                    }
                };
            }
        }
    }

    mod basis_Int {
        use super::*;

        #[inline]
        pub(super) fn scan(
            program: &Program,
            radix: &radix,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(i64, slice_string)>> {
            let base: i64 = basis::base(radix);
            let subject: (bool, slice_string) = basis::sign(
                getc,
                &basis_StringCvt::skipWS(getc, source)?,
            )?;
            let isNegative: bool = subject.0;
            let start_: slice_string = subject.1;
            let value: List<Str> = if base == 16 {
                List::from([Str::new("0x"), Str::new("0X")])
            } else {
                List::NIL
            };
            basis::number(
                program,
                &value,
                &Fn_int_int_to_int::add(base, isNegative),
                0,
                base,
                getc,
                &start_,
            )
        }

        #[inline]
        pub(super) fn add(
            base: i64,
            isNegative: bool,
            n: i64,
            digit: i64,
        ) -> Outcome<i64> {
            let value_2: i64 = rt::mul(n, base, "")?;
            let value: i64 = if isNegative { rt::neg(digit, "")? } else { digit };
            rt::add(value_2, value, "")
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn foldl(
            f: &Fn_real_string_real_real_real_real_real_to_real,
            mut total: f64,
            argument: &List<Record_mass_name_position>,
        ) -> f64 {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => total,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (total, argument) = (
                            super::call_real_string_real_real_real_real_real_to_real(
                                f,
                                &(x.clone(), total),
                            ),
                            rest,
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn foldl_2(
            f: &Fn_real_string_real_real_real_real_real_rea_to_real_real,
            mut total: Record_x_y,
            argument: &List<Record_mass_name_position>,
        ) -> Record_x_y {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => total,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (total, argument) = (
                            super::call_real_string_real_real_real_real_real_rea_to_real_real(
                                f,
                                &(x.clone(), total),
                            ),
                            rest,
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn foldl_3(
            f: &Fn_char_int_to_int,
            mut total: i64,
            argument: &List<u8>,
        ) -> Outcome<i64> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(total),
                    Some(&rt::Cons(x, ref rest)) => {
                        (total, argument) = (
                            super::call_char_int_to_int(f, (x, total))?,
                            rest,
                        );
                        continue;
                    }
                };
            }
        }

        pub(super) fn app(
            program: &mut Program,
            f: &Fn_string_string_int_ref_int_ref_to_unit,
            argument: &List<Record_callee_caller_calls>,
        ) -> Outcome<()> {
            let mut f = f;
            let mut argument = argument;
            loop {
                match argument.split() {
                    None => {}
                    Some(&rt::Cons(ref x, ref rest)) => {
                        super::call_string_string_int_ref_int_ref_to_unit(
                            program,
                            f,
                            x,
                        )?;
                        argument = rest;
                        continue;
                    }
                }
                return Ok(());
            }
        }

        pub(super) fn app_2(
            program: &mut Program,
            flow: &Flow,
            f: &Fn_int_Scenario_method_real_to_unit,
            argument: &List<Record_count_method_step>,
        ) -> Outcome<()> {
            let mut f = f;
            let mut argument = argument;
            loop {
                match argument.split() {
                    None => {}
                    Some(&rt::Cons(ref x, ref rest)) => {
                        super::call_int_Scenario_method_real_to_unit(
                            program,
                            flow,
                            f,
                            x,
                        )?;
                        argument = rest;
                        continue;
                    }
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn app_3(
            program: &mut Program,
            f: &Fn_real_string_real_real_real_real_to_unit,
            argument: &List<Record_mass_name_position>,
        ) -> Outcome<()> {
            let mut f = f;
            let mut argument = argument;
            loop {
                match argument.split() {
                    None => {}
                    Some(&rt::Cons(ref x, ref rest)) => {
                        super::call_real_string_real_real_real_real_to_unit(
                            program,
                            f,
                            x,
                        )?;
                        argument = rest;
                        continue;
                    }
                }
                return Ok(());
            }
        }

        #[inline]
        pub(super) fn map(
            program: &mut Program,
            f: &Fn_string_to_string,
            list: List<Str>,
        ) -> Outcome<List<Str>> {
            basis_List::gather(program, f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_2(
            f: &Fn_int_ref_to_string,
            list: &List<Ref<i64>>,
        ) -> List<Str> {
            basis_List::gather_2(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_3(
            f: &Fn_real_string_real_real_real_real_to_string,
            list: &List<Record_mass_name_position>,
        ) -> List<Str> {
            basis_List::gather_5(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_4(
            f: &Fn_real_string_real_real_real_real_to_real,
            list: &List<Record_mass_name_position>,
        ) -> List<f64> {
            basis_List::gather_6(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_5(
            f: &Fn_real_string_real_real_real_real_to_real_real,
            list: &List<Record_mass_name_position>,
        ) -> List<Record_x_y> {
            basis_List::gather_7(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_6(f: &Fn_char_to_char, list: List<u8>) -> List<u8> {
            basis_List::gather_9(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_7(
            program: &mut Program,
            f: &Fn_real_to_string,
            list: &List<f64>,
        ) -> Outcome<List<Str>> {
            basis_List::gather_10(program, f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_8(f: &Fn_int_to_string, list: &List<i64>) -> List<Str> {
            basis_List::gather_11(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn map_9(f: &Fn_char_to_int, list: &List<u8>) -> Outcome<List<i64>> {
            basis_List::gather_13(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn gather(
            program: &mut Program,
            f: &Fn_string_to_string,
            mut argument: List<Str>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            let mut f = f;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_4(done)),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, done) = (
                            rest_2,
                            argument
                                .refill(
                                    super::call_string_to_string(program, f, &x_2)?,
                                    done,
                                ),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_2(
            f: &Fn_int_ref_to_string,
            argument: &List<Ref<i64>>,
            mut done: List<Str>,
        ) -> List<Str> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_4(done),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(super::call_int_ref_to_string(f, x), done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_5(
            f: &Fn_real_string_real_real_real_real_to_string,
            argument: &List<Record_mass_name_position>,
            mut done: List<Str>,
        ) -> List<Str> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_4(done),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(
                                super::call_real_string_real_real_real_real_to_string(f, x),
                                done,
                            ),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_6(
            f: &Fn_real_string_real_real_real_real_to_real,
            argument: &List<Record_mass_name_position>,
            mut done: List<f64>,
        ) -> List<f64> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_6(done),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(
                                super::call_real_string_real_real_real_real_to_real(f, x),
                                done,
                            ),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_7(
            f: &Fn_real_string_real_real_real_real_to_real_real,
            argument: &List<Record_mass_name_position>,
            mut done: List<Record_x_y>,
        ) -> List<Record_x_y> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_7(done),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(
                                super::call_real_string_real_real_real_real_to_real_real(
                                    f,
                                    x,
                                ),
                                done,
                            ),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_9(
            f: &Fn_char_to_char,
            mut argument: List<u8>,
            mut done: List<u8>,
        ) -> List<u8> {
            let mut f = f;
            loop {
                return match argument.split() {
                    None => basis::rev_8(done),
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, done) = (
                            rest_2,
                            argument.refill(super::call_char_to_char(f, x), done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_10(
            program: &mut Program,
            f: &Fn_real_to_string,
            argument: &List<f64>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_4(done)),
                    Some(&rt::Cons(x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(super::call_real_to_string(program, f, x)?, done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_11(
            f: &Fn_int_to_string,
            argument: &List<i64>,
            mut done: List<Str>,
        ) -> List<Str> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_4(done),
                    Some(&rt::Cons(x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(super::call_int_to_string(f, x), done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_13(
            f: &Fn_char_to_int,
            argument: &List<u8>,
            mut done: List<i64>,
        ) -> Outcome<List<i64>> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_9(done)),
                    Some(&rt::Cons(x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(super::call_char_to_int(f, x)?, done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn filter(
            program: &mut Program,
            keeps: &Fn_Fn_real_ref_real_vector_string_vector_re_to_bool,
            list: &List<Record_error_name_tolerance>,
        ) -> Outcome<List<Record_error_name_tolerance>> {
            basis_List::gather_3(program, keeps, list, List::NIL)
        }

        #[inline]
        pub(super) fn filter_2(
            keeps: &Fn_string_to_bool,
            list: &List<Str>,
        ) -> List<Str> {
            basis_List::gather_12(keeps, list, List::NIL)
        }

        #[inline]
        pub(super) fn gather_3(
            program: &mut Program,
            keeps: &Fn_Fn_real_ref_real_vector_string_vector_re_to_bool,
            argument: &List<Record_error_name_tolerance>,
            mut kept: List<Record_error_name_tolerance>,
        ) -> Outcome<List<Record_error_name_tolerance>> {
            let mut keeps = keeps;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_5(kept)),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let value: List<Record_error_name_tolerance> = if super::call_Fn_real_ref_real_vector_string_vector_re_to_bool(
                            program,
                            keeps,
                            x,
                        )? {
                            List::cons(x.clone(), kept)
                        } else {
                            kept.clone()
                        };
                        (argument, kept) = (rest, value);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn gather_12(
            keeps: &Fn_string_to_bool,
            argument: &List<Str>,
            mut kept: List<Str>,
        ) -> List<Str> {
            let mut keeps = keeps;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev_4(kept),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let value: List<Str> = if super::call_string_to_bool(keeps, x) {
                            List::cons(x.clone(), kept)
                        } else {
                            kept.clone()
                        };
                        (argument, kept) = (rest, value);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn find(
            fits: &Fn_string_string_int_ref_int_ref_to_bool,
            argument: &List<Record_callee_caller_calls>,
        ) -> Option<Record_callee_caller_calls> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        if super::call_string_string_int_ref_int_ref_to_bool(fits, x) {
                            Some(x.clone())
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn find_2(
            fits: &Fn_Scenario_method_to_bool,
            argument: &List<Scenario_method>,
        ) -> Option<Scenario_method> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        if super::call_Scenario_method_to_bool(fits, x) {
                            Some(x.clone())
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn exists(fits: &Fn_int_to_bool, argument: &List<i64>) -> bool {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => false,
                    Some(&rt::Cons(x, ref rest)) => {
                        if super::call_int_to_bool(fits, x) {
                            true
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn tabulate(
            program: &mut Program,
            n: i64,
            f: &Fn_int_to_real_string_real_real_real_real,
        ) -> Outcome<List<Record_mass_name_position>> {
            if n < 0 {
                return Err(program.raise(Exn::Size, ""));
            } else {
                basis_List::gather_4(program, n, f, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn tabulate_2(
            program: &mut Program,
            n: i64,
            f: &Fn_int_to_char,
        ) -> Outcome<List<u8>> {
            if n < 0 {
                return Err(program.raise(Exn::Size, ""));
            } else {
                basis_List::gather_8(n, f, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather_4(
            program: &mut Program,
            mut n: i64,
            f: &Fn_int_to_real_string_real_real_real_real,
            mut i: i64,
            mut done: List<Record_mass_name_position>,
        ) -> Outcome<List<Record_mass_name_position>> {
            let mut f = f;
            loop {
                return if i == n {
                    Ok(basis::rev_2(done))
                } else {
                    (i, done) = (
                        rt::add(i, 1, "")?,
                        List::cons(
                            super::call_int_to_real_string_real_real_real_real(
                                program,
                                f,
                                i,
                            )?,
                            done,
                        ),
                    );
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn gather_8(
            mut n: i64,
            f: &Fn_int_to_char,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            let mut f = f;
            loop {
                return if i == n {
                    Ok(basis::rev_8(done))
                } else {
                    (i, done) = (
                        rt::add(i, 1, "")?,
                        List::cons(super::call_int_to_char(f, i), done),
                    );
                    continue;
                };
            }
        }
    }

    mod basis_OS {
        use super::*;

        #[inline]
        pub(super) fn failure(program: &Program) -> Exn {
            let subject: (Str, i64) = program.system.last_failure();
            if subject.1 == 0 {
                let message: Str = subject.0;
                Exn::SysErr(Rc::new(Exn_SysErr(message, None)))
            } else {
                let message_2: Str = subject.0;
                let code: i64 = subject.1;
                Exn::SysErr(Rc::new(Exn_SysErr(message_2, Some(syserror::Code(code)))))
            }
        }
    }

    mod basis_OS_Process {
        use super::*;

        pub(super) fn failure() -> status {
            status::Status(1)
        }

        pub(super) fn exit(program: &Program, mut argument: status) -> Outcome<()> {
            loop {
                match argument {
                    status::Status(code) => {
                        program.system.exit(&program.io, code)?;
                        argument = status::Status(code);
                        continue;
                    }
                }
            }
        }
    }

    mod basis_Option {
        use super::*;

        #[inline]
        pub(super) fn getOpt(argument: Option<i64>, default: i64) -> i64 {
            match argument {
                Some(x) => x,
                None => default,
            }
        }

        #[inline]
        pub(super) fn getOpt_2(
            argument: &Option<(i64, slice_string)>,
            default: &(i64, slice_string),
        ) -> (i64, slice_string) {
            match *argument {
                Some(ref x) => x.clone(),
                None => default.clone(),
            }
        }

        #[inline]
        pub(super) fn isSome(argument: Option<u8>) -> bool {
            match argument {
                Some(_) => true,
                None => false,
            }
        }

        #[inline]
        pub(super) fn isSome_2(argument: &Option<(i64, slice_string)>) -> bool {
            match *argument {
                Some(_) => true,
                None => false,
            }
        }

        #[inline]
        pub(super) fn valOf(
            program: &mut Program,
            argument: Option<f64>,
        ) -> Outcome<f64> {
            match argument {
                Some(x) => Ok(x),
                None => {
                    return Err(program.raise(Exn::Option, ""));
                }
            }
        }

        #[inline]
        pub(super) fn app(
            program: &mut Program,
            f: &Fn_real_ref_real_vector_string_vector_real__to_unit,
            argument: &Option<Record_clock_masses_names>,
        ) -> Outcome<()> {
            match *argument {
                Some(ref x) => {
                    super::call_real_ref_real_vector_string_vector_real__to_unit(
                        program,
                        f,
                        x,
                    )?;
                }
                None => {}
            }
            Ok(())
        }

        #[inline]
        pub(super) fn map(
            program: &mut Program,
            f: &Fn_string_to_Scenario_entry,
            argument: &Option<Str>,
        ) -> Outcome<Option<Scenario_entry>> {
            match *argument {
                Some(ref x) => {
                    Ok(Some(super::call_string_to_Scenario_entry(program, f, x)?))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_2(
            program: &mut Program,
            f: &Fn_float_class_int_list_int_bool_slice_stri_to_real_slice_string,
            argument: &Option<(Record_class_digits_exp, slice_string)>,
        ) -> Outcome<Option<(f64, slice_string)>> {
            match *argument {
                Some(ref x) => {
                    Ok(
                        Some(
                            super::call_float_class_int_list_int_bool_slice_stri_to_real_slice_string(
                                program,
                                f,
                                x,
                            )?,
                        ),
                    )
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_3(
            f: &Fn_slice_string_to_int_list_slice_string,
            argument: &Option<slice_string>,
        ) -> Outcome<Option<(List<i64>, slice_string)>> {
            match *argument {
                Some(ref x) => {
                    Ok(Some(super::call_slice_string_to_int_list_slice_string(f, x)?))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_4(
            f: &Fn_slice_string_to_bool_slice_string,
            argument: &Option<slice_string>,
        ) -> Outcome<Option<(bool, slice_string)>> {
            match *argument {
                Some(ref x) => {
                    Ok(Some(super::call_slice_string_to_bool_slice_string(f, x)?))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn map_5(
            f: &Fn_int_slice_string_to_int_slice_string,
            argument: &Option<(i64, slice_string)>,
        ) -> Outcome<Option<(i64, slice_string)>> {
            match *argument {
                Some(ref x) => {
                    Ok(Some(super::call_int_slice_string_to_int_slice_string(f, x)?))
                }
                None => Ok(None),
            }
        }

        #[inline]
        pub(super) fn mapPartial(
            program: &Program,
            f: &Fn_bool_slice_string_to_int_slice_string_option,
            argument: &Option<(bool, slice_string)>,
        ) -> Outcome<Option<(i64, slice_string)>> {
            match *argument {
                Some(ref x) => {
                    super::call_bool_slice_string_to_int_slice_string_option(
                        program,
                        f,
                        x,
                    )
                }
                None => Ok(None),
            }
        }
    }

    mod basis_Real {
        use super::*;

        #[inline]
        pub(super) fn minNormalPos() -> f64 {
            2.2250738585072014e-308
        }

        #[inline]
        pub(super) fn posInf() -> f64 {
            1.0 / 0.0
        }

        #[inline]
        pub(super) fn isNan(x: f64) -> bool {
            x != x
        }

        #[inline]
        pub(super) fn isFinite(x: f64) -> bool {
            f64::abs(x) < basis_Real::posInf()
        }

        #[inline]
        pub(super) fn isNormal(x: f64) -> bool {
            basis_Real::isFinite(x) && f64::abs(x) >= basis_Real::minNormalPos()
        }

        #[inline]
        pub(super) fn class(x: f64) -> float_class {
            if basis_Real::isNormal(x) {
                float_class::NORMAL
            } else if x == 0.0 {
                float_class::ZERO
            } else if basis_Real::isFinite(x) {
                float_class::SUBNORMAL
            } else if basis_Real::isNan(x) {
                float_class::NAN
            } else {
                float_class::INF
            }
        }

        #[inline]
        pub(super) fn digitValues(digits: &Str) -> Outcome<List<i64>> {
            basis_List::map_9(&Fn_char_to_int::anonymous, &basis::explode(digits)?)
        }

        #[inline]
        pub(super) fn anonymous_4(c: u8) -> Outcome<i64> {
            rt::sub(i64::from(c), i64::from(b'0'), "")
        }

        #[inline]
        pub(super) fn toDecimal(
            program: &mut Program,
            x: f64,
        ) -> Outcome<Record_class_digits_exp> {
            let subject: (Str, i64) = if basis_Real::isFinite(x) && x != 0.0 {
                basis::decimal(program, f64::abs(x), basis::shortest())?
            } else {
                (Str::new(""), -1)
            };
            let digits: Str = subject.0;
            let power: i64 = subject.1;
            let value: float_class = basis_Real::class(x);
            let value_2: bool = f64::is_sign_negative(x);
            let value_3: List<i64> = basis_Real::digitValues(&digits)?;
            let value_4: i64 = rt::add(power, 1, "")?;
            Ok(Record_class_digits_exp {
                class: value,
                digits: value_3,
                exp: value_4,
                sign: value_2,
            })
        }

        #[inline]
        pub(super) fn fromDecimal(
            argument: &Record_class_digits_exp,
        ) -> Outcome<Option<f64>> {
            let class = &argument.class;
            let sign: bool = argument.sign;
            let digits = &argument.digits;
            let exp: i64 = argument.exp;
            let power: Str = basis_String::map(
                &Fn_char_to_char::anonymous_2,
                &Str::from_int(exp),
            )?;
            match *class {
                float_class::ZERO => Ok(basis_Real::signed_2(sign, 0.0)),
                float_class::INF => Ok(basis_Real::signed_2(sign, basis_Real::posInf())),
                float_class::NAN => {
                    Ok(
                        basis_Real::signed_2(
                            sign,
                            basis_Real::posInf() - basis_Real::posInf(),
                        ),
                    )
                }
                _ => {
                    if basis_List::exists(&Fn_int_to_bool::anonymous_2, digits) {
                        Ok(None)
                    } else {
                        let value: f64 = rt::real_from_text(
                            &Str::concat(
                                &[
                                    b"0.",
                                    &Str::join(
                                        &basis_List::map_8(&Fn_int_to_string::inttostring_3, digits),
                                    ),
                                    b"0e",
                                    &power,
                                ],
                            ),
                        );
                        Ok(basis_Real::signed_2(sign, value))
                    }
                }
            }
        }

        #[inline]
        pub(super) fn signed_2(sign: bool, x: f64) -> Option<f64> {
            let value: f64 = if sign { -1.0 } else { 1.0 };
            Some(f64::copysign(x, value))
        }

        #[inline]
        pub(super) fn anonymous_5(c: u8) -> u8 {
            if c == b'~' { b'-' } else { c }
        }

        #[inline]
        pub(super) fn anonymous_6(digit: i64) -> bool {
            digit < 0 || digit > 9
        }

        #[inline]
        pub(super) fn scan(
            program: &mut Program,
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<Option<(f64, slice_string)>> {
            let value: Option<(Record_class_digits_exp, slice_string)> = basis_IEEEReal::scan(
                program,
                getc,
                source,
            )?;
            basis_Option::map_2(
                program,
                &Fn_float_class_int_list_int_bool_slice_stri_to_real_slice_string::anonymous,
                &value,
            )
        }

        #[inline]
        pub(super) fn anonymous_3(
            program: &mut Program,
            decimal: &Record_class_digits_exp,
            rest: &slice_string,
        ) -> Outcome<(f64, slice_string)> {
            Ok((
                basis_Option::valOf(program, basis_Real::fromDecimal(decimal)?)?,
                rest.clone(),
            ))
        }

        #[inline]
        pub(super) fn signed(x: f64, digits: &Str) -> Str {
            if basis_Real::isNan(x) {
                Str::new("nan")
            } else {
                let value: Str = if f64::is_sign_negative(x) {
                    Str::new("~")
                } else {
                    Str::new("")
                };
                let value_2: Str = if basis_Real::isFinite(x) {
                    digits.clone()
                } else {
                    Str::new("inf")
                };
                Str::concat(&[&value, &value_2])
            }
        }

        #[inline]
        pub(super) fn magnitude(x: f64) -> f64 {
            if basis_Real::isFinite(x) { f64::abs(x) } else { 0.0 }
        }

        #[inline]
        pub(super) fn checked(
            program: &mut Program,
            least: i64,
            n: i64,
        ) -> Outcome<i64> {
            if n < least || n > basis::maxSize() {
                return Err(program.raise(Exn::Size, ""));
            } else {
                Ok(n)
            }
        }

        #[inline]
        pub(super) fn general(
            program: &mut Program,
            x: f64,
            precision: i64,
        ) -> Outcome<Str> {
            Ok(
                basis_Real::signed(
                    x,
                    &basis::general(program, basis_Real::magnitude(x), precision)?,
                ),
            )
        }

        #[inline]
        pub(super) fn fixed(precision: i64, x: f64) -> Str {
            basis_Real::signed(
                x,
                &rt::real_as_fixed(basis_Real::magnitude(x), precision),
            )
        }

        #[inline]
        pub(super) fn scientific(
            program: &mut Program,
            precision: i64,
            x: f64,
        ) -> Outcome<Str> {
            let tuple: (Str, i64) = basis::decimal(
                program,
                basis_Real::magnitude(x),
                precision,
            )?;
            Ok(basis_Real::signed(x, &basis::withExponent(program, &tuple.0, tuple.1)?))
        }

        #[inline]
        pub(super) fn fmt(
            program: &mut Program,
            argument: &realfmt,
        ) -> Outcome<Fn_real_to_string> {
            match *argument {
                realfmt::SCI(precision) => {
                    Ok(
                        Fn_real_to_string::scientific(
                            basis_Real::checked(
                                program,
                                0,
                                basis_Option::getOpt(precision, 6),
                            )?,
                        ),
                    )
                }
                realfmt::FIX(precision_2) => {
                    Ok(
                        Fn_real_to_string::fixed_2(
                            basis_Real::checked(
                                program,
                                0,
                                basis_Option::getOpt(precision_2, 6),
                            )?,
                        ),
                    )
                }
                realfmt::GEN(precision_3) => {
                    let precision_4: i64 = basis_Real::checked(
                        program,
                        1,
                        basis_Option::getOpt(precision_3, 12),
                    )?;
                    Ok(Fn_real_to_string::anonymous(precision_4))
                }
                realfmt::EXACT => Ok(Fn_real_to_string::anonymous_2),
            }
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            precision: i64,
            x: f64,
        ) -> Outcome<Str> {
            basis_Real::general(program, x, precision)
        }

        #[inline]
        pub(super) fn anonymous_2(program: &mut Program, x: f64) -> Outcome<Str> {
            if basis_Real::isNan(x) {
                Ok(Str::new("nan"))
            } else {
                Ok(basis_IEEEReal::toString(&basis_Real::toDecimal(program, x)?))
            }
        }

        #[inline]
        pub(super) fn toString(program: &mut Program, x: f64) -> Outcome<Str> {
            basis_Real::general(program, x, 12)
        }
    }

    mod basis_String {
        use super::*;

        #[inline]
        pub(super) fn sub(program: &mut Program, s: &Str, i: i64) -> Outcome<u8> {
            if i < 0 || i >= s.size() {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(s.at(i))
            }
        }

        #[inline]
        pub(super) fn substring(
            program: &mut Program,
            s: &Str,
            i: i64,
            n: i64,
        ) -> Outcome<Str> {
            let value: bool = i < 0 || n < 0 || n > rt::sub(s.size(), i, "")?;
            if value {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(s.slice(i, n))
            }
        }

        #[inline]
        pub(super) fn extract(
            program: &mut Program,
            s: &Str,
            i: i64,
            argument: Option<i64>,
        ) -> Outcome<Str> {
            match argument {
                Some(n) => basis_String::substring(program, s, i, n),
                None => {
                    if i < 0 {
                        return Err(program.raise(Exn::Subscript, ""));
                    } else {
                        basis_String::substring(program, s, i, rt::sub(s.size(), i, "")?)
                    }
                }
            }
        }

        #[inline]
        pub(super) fn map(f: &Fn_char_to_char, s: &Str) -> Outcome<Str> {
            Ok(Str::implode(&basis_List::map_6(f, basis::explode(s)?)))
        }

        #[inline]
        pub(super) fn isSuffix(part: &Str, s: &Str) -> Outcome<bool> {
            basis::occursAt(part, s, rt::sub(s.size(), part.size(), "")?)
        }

        #[inline]
        pub(super) fn fields(divides: &Fn_char_to_bool, s: &Str) -> Outcome<List<Str>> {
            basis_String::scan(divides, s, 0, 0, List::NIL)
        }

        #[inline]
        pub(super) fn scan(
            divides: &Fn_char_to_bool,
            s: &Str,
            mut start_: i64,
            mut i: i64,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            let mut divides = divides;
            let mut s = s;
            loop {
                return if i == s.size() {
                    Ok(
                        basis::rev_4(
                            List::cons(s.slice(start_, rt::sub(i, start_, "")?), done),
                        ),
                    )
                } else if super::call_char_to_bool(divides, s.at(i)) {
                    (start_, i, done) = (
                        rt::add(i, 1, "")?,
                        rt::add(i, 1, "")?,
                        List::cons(s.slice(start_, rt::sub(i, start_, "")?), done),
                    );
                    continue;
                } else {
                    i = rt::add(i, 1, "")?;
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn tokens(divides: &Fn_char_to_bool, s: &Str) -> Outcome<List<Str>> {
            Ok(
                basis_List::filter_2(
                    &Fn_string_to_bool::anonymous,
                    &basis_String::fields(divides, s)?,
                ),
            )
        }

        #[inline]
        pub(super) fn anonymous(field: &Str) -> bool {
            *field != Str::new("")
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
            } else if width > basis::maxSize() {
                return Err(program.raise(Exn::Size, ""));
            } else {
                Ok(
                    Str::implode(
                        &basis_List::tabulate_2(
                            program,
                            rt::sub(width, s.size(), "")?,
                            &Fn_int_to_char::anonymous(c),
                        )?,
                    ),
                )
            }
        }

        #[inline]
        pub(super) fn anonymous(c: u8, argument: i64) -> u8 {
            c
        }

        #[inline]
        pub(super) fn padLeft(
            program: &mut Program,
            c: u8,
            width: i64,
            s: &Str,
        ) -> Outcome<Str> {
            Ok(Str::concat(&[&basis_StringCvt::padding(program, c, width, s)?, s]))
        }

        #[inline]
        pub(super) fn padRight(
            program: &mut Program,
            c: u8,
            width: i64,
            s: &Str,
        ) -> Outcome<Str> {
            Ok(Str::concat(&[s, &basis_StringCvt::padding(program, c, width, s)?]))
        }

        #[inline]
        pub(super) fn dropl(
            fits: &Fn_char_to_bool,
            getc: &Fn_slice_string_to_char_slice_string_option,
            mut source: slice_string,
        ) -> Outcome<slice_string> {
            let mut fits = fits;
            let mut getc = getc;
            loop {
                let subject: Option<(u8, slice_string)> = super::call_slice_string_to_char_slice_string_option(
                    getc,
                    &source,
                )?;
                return match subject {
                    Some(ref part) => {
                        let c: u8 = part.0;
                        let rest = &part.1;
                        if super::call_char_to_bool(fits, c) {
                            source = rest.clone();
                            continue;
                        } else {
                            Ok(source)
                        }
                    }
                    None => Ok(source),
                };
            }
        }

        #[inline]
        pub(super) fn skipWS(
            getc: &Fn_slice_string_to_char_slice_string_option,
            source: &slice_string,
        ) -> Outcome<slice_string> {
            basis_StringCvt::dropl(&Fn_char_to_bool::isSpace_2, getc, source.clone())
        }
    }

    mod basis_Substring {
        use super::*;

        #[inline]
        pub(super) fn splitAt(
            program: &mut Program,
            whole: &slice_string,
            i: i64,
        ) -> Outcome<(slice_string, slice_string)> {
            Ok((
                basis_CharVectorSlice::subslice(program, whole, 0, Some(i))?,
                basis_CharVectorSlice::subslice(program, whole, i, None)?,
            ))
        }

        #[inline]
        pub(super) fn splitl(
            program: &mut Program,
            fits: &Fn_char_to_bool,
            whole: &slice_string,
        ) -> Outcome<(slice_string, slice_string)> {
            let value: i64 = basis_Substring::from(program, fits, whole, 0)?;
            basis_Substring::splitAt(program, whole, value)
        }

        #[inline]
        pub(super) fn from(
            program: &mut Program,
            fits: &Fn_char_to_bool,
            whole: &slice_string,
            mut i: i64,
        ) -> Outcome<i64> {
            let mut fits = fits;
            let mut whole = whole;
            loop {
                return if i < basis_CharVectorSlice::length(whole)
                    && super::call_char_to_bool(
                        fits,
                        basis_CharVectorSlice::sub(program, whole, i)?,
                    )
                {
                    i = rt::add(i, 1, "")?;
                    continue;
                } else {
                    Ok(i)
                };
            }
        }

        #[inline]
        pub(super) fn takel(
            program: &mut Program,
            fits: &Fn_char_to_bool,
            whole: &slice_string,
        ) -> Outcome<slice_string> {
            Ok(basis_Substring::splitl(program, fits, whole)?.0)
        }
    }

    mod basis_TextIO {
        use super::*;

        #[inline]
        pub(super) fn failure(program: &Program, function: &Str, name: &Str) -> Exn {
            let value: Exn = basis_OS::failure(program);
            Exn::Io(
                Rc::new(
                    Exn_Io(Record_cause_function_name {
                        cause: value,
                        function: function.clone(),
                        name: name.clone(),
                    }),
                ),
            )
        }

        pub(super) fn require(
            program: &mut Program,
            function: &Str,
            stream: i64,
            argument: bool,
        ) -> Outcome<()> {
            if !argument {
                if program.system.is_open(stream) {
                    let value_3: Str = program.system.name_of(stream);
                    let value_4: Exn = basis_TextIO::failure(
                        program,
                        function,
                        &value_3,
                    );
                    return Err(program.raise(value_4, ""));
                } else {
                    let value: Str = program.system.name_of(stream);
                    let value_2: Exn = Exn::ClosedStream;
                    return Err(
                        program
                            .raise(
                                Exn::Io(
                                    Rc::new(
                                        Exn_Io(Record_cause_function_name {
                                            cause: value_2,
                                            function: function.clone(),
                                            name: value,
                                        }),
                                    ),
                                ),
                                "",
                            ),
                    );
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
            let code: i64 = program.system.peek(&program.io, stream, offset)?;
            match code {
                -1 => Ok(None),
                -2 => {
                    let value: Str = program.system.name_of(stream);
                    let value_2: Exn = basis_TextIO::failure(program, function, &value);
                    return Err(program.raise(value_2, ""));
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
            let pieces: List<Str> = basis_TextIO::more(
                program,
                function,
                stream,
                isLine,
                most,
                List::NIL,
            )?;
            'next_1: {
                return match pieces.split() {
                    Some(&rt::Cons(ref only, ref part)) => {
                        match part.split() {
                            None => Ok(only.clone()),
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Ok(Str::join(&basis::rev_4(pieces)))
        }

        #[inline]
        pub(super) fn more(
            program: &mut Program,
            function: &Str,
            mut stream: i64,
            mut isLine: bool,
            mut left: i64,
            mut pieces: List<Str>,
        ) -> Outcome<List<Str>> {
            let mut function = function;
            loop {
                let value: bool = left == 0
                    || !basis_Option::isSome(
                        basis_TextIO::ahead(program, function, stream, 0)?,
                    );
                return if value {
                    Ok(pieces)
                } else {
                    let piece: Str = program
                        .system
                        .take(&program.io, stream, left, isLine)?;
                    if isLine && basis_String::isSuffix(&Str::new("\n"), &piece)? {
                        Ok(List::cons(piece, pieces))
                    } else {
                        (left, pieces) = (
                            rt::sub(left, piece.size(), "")?,
                            List::cons(piece.clone(), pieces),
                        );
                        continue;
                    }
                };
            }
        }

        pub(super) fn stdIn() -> instream {
            instream::Input(0)
        }

        pub(super) fn stdErr() -> outstream {
            outstream::Output(2)
        }

        pub(super) fn output(
            program: &mut Program,
            argument: &outstream,
            text: &Str,
        ) -> Outcome<()> {
            match *argument {
                outstream::Output(stream) => {
                    let value: bool = program.system.write(&program.io, stream, text)?;
                    basis_TextIO::require(program, &Str::new("output"), stream, value)?;
                }
            }
            Ok(())
        }

        #[inline]
        pub(super) fn inputLine(
            program: &mut Program,
            argument: &instream,
        ) -> Outcome<Option<Str>> {
            match *argument {
                instream::Input(stream) => {
                    let line: Str = basis_TextIO::gather(
                        program,
                        &Str::new("inputLine"),
                        stream,
                        basis::maxSize(),
                        true,
                    )?;
                    if line == Str::new("") {
                        Ok(None)
                    } else {
                        let value: Str = if basis_String::isSuffix(
                            &Str::new("\n"),
                            &line,
                        )? {
                            line.clone()
                        } else {
                            Str::concat(&[&line, b"\n"])
                        };
                        Ok(Some(value))
                    }
                }
            }
        }
    }

    mod basis_Vector {
        use super::*;

        #[inline]
        pub(super) fn fromList(
            program: &mut Program,
            list: &List<Str>,
        ) -> Outcome<Rc<Vec<Str>>> {
            Ok(basis::fromList_2(program, list)?.freeze())
        }

        #[inline]
        pub(super) fn fromList_2(
            program: &mut Program,
            list: &List<f64>,
        ) -> Outcome<Rc<Vec<f64>>> {
            Ok(basis::fromList_3(program, list)?.freeze())
        }

        #[inline]
        pub(super) fn sub(
            program: &mut Program,
            s: &Rc<Vec<Str>>,
            i: i64,
        ) -> Outcome<Str> {
            if i < 0 || i >= rt::vector_size(s) {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(rt::vector_at(s, i))
            }
        }

        #[inline]
        pub(super) fn sub_2(
            program: &mut Program,
            s: &Rc<Vec<f64>>,
            i: i64,
        ) -> Outcome<f64> {
            if i < 0 || i >= rt::vector_size(s) {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(rt::vector_at(s, i))
            }
        }
    }

    #[derive(Clone, Copy, PartialEq)]
    struct Record_x_y {
        x: f64,
        y: f64,
    }

    #[derive(Clone, PartialEq)]
    struct Record_callee_caller_calls {
        callee: Str,
        caller: Str,
        calls: Ref<i64>,
        work: Ref<i64>,
    }

    #[derive(Clone, PartialEq)]
    struct Record_clock_masses_names {
        clock: Ref<f64>,
        masses: Rc<Vec<f64>>,
        names: Rc<Vec<Str>>,
        positions: rt::Array<Record_x_y>,
        velocities: rt::Array<Record_x_y>,
    }

    #[derive(Clone)]
    struct Record_error_name_tolerance {
        error: Fn_real_ref_real_vector_string_vector_real__to_real,
        name: Str,
        tolerance: f64,
    }

    #[derive(Clone, PartialEq)]
    struct Record_count_method_step {
        count: i64,
        method: Scenario_method,
        step: f64,
    }

    #[derive(Clone, PartialEq)]
    struct Record_mass_name_position {
        mass: f64,
        name: Str,
        position: Record_x_y,
        velocity: Record_x_y,
    }

    #[derive(Clone, PartialEq)]
    struct Record_bodies_runs {
        bodies: List<Record_mass_name_position>,
        runs: List<Record_count_method_step>,
    }

    #[derive(Clone, PartialEq)]
    struct Record_line_reason {
        line: i64,
        reason: Str,
    }

    #[derive(Clone)]
    struct Record_cause_function_name {
        cause: Exn,
        function: Str,
        name: Str,
    }

    #[derive(Clone, Copy, PartialEq)]
    struct Record_axis_eccentricity {
        axis: f64,
        eccentricity: f64,
    }

    #[derive(Clone, PartialEq)]
    struct Record_class_digits_exp {
        class: float_class,
        digits: List<i64>,
        exp: i64,
        sign: bool,
    }

    #[derive(Clone, PartialEq)]
    struct Record_first_second_time {
        first: Str,
        second: Str,
        time: f64,
    }

    #[derive(Clone, PartialEq)]
    enum Scenario_method {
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

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        calls,
        work,
        report,
        start,
        conserved,
        finite,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        real_ref_real_vector_string_vector_real_(
            Rc<Argument_real_ref_real_vector_string_vector_real_>,
        ),
    }

    struct Argument_real_ref_real_vector_string_vector_real_(
        (Record_clock_masses_names, Record_count_method_step),
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_ref_real_vector_string_vector_real__to_real {
        anonymous(f64, f64),
        anonymous_2(Record_x_y, f64),
        anonymous_3(f64, f64),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_string_int_ref_int_ref_to_unit {
        row,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_ref_real_vector_string_vector_real__to_unit {
        anonymous,
        abandon,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_real_to_bool {
        o((Fn_real_to_bool, Fn_real_real_to_real)),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_to_bool {
        isFinite,
        isFinite_2,
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_real_to_real {
        norm,
    }

    #[derive(Clone)]
    enum instream {
        Input(i64),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_Scenario_method_real_to_unit {
        perform(List<Record_mass_name_position>),
    }

    #[derive(Clone)]
    enum Exn {
        Overflow,
        Malformed(Rc<Exn_Malformed>),
        Io(Rc<Exn_Io>),
        ClosedStream,
        Size,
        Subscript,
        SysErr(Rc<Exn_SysErr>),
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

    impl Exn {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            match ::std::mem::replace(self, Exn::Overflow) {
                Exn::Io(fields) => orphans.free(fields),
                _ => {}
            }
        }
    }

    struct Exn_Malformed(Record_line_reason);

    struct Exn_Io(Record_cause_function_name);

    impl rt::Instance for Exn_Io {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0.cause.unlink(orphans);
        }
    }

    impl Drop for Exn_Io {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Exn_SysErr(Str, Option<syserror>);

    #[derive(Clone)]
    enum outstream {
        Output(i64),
    }

    #[derive(Clone)]
    enum status {
        Status(i64),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_string_int_ref_int_ref_to_bool {
        anonymous(Rc<Fn_string_string_int_ref_int_ref_to_bool_anonymous>),
    }

    struct Fn_string_string_int_ref_int_ref_to_bool_anonymous(Str, Str);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_to_string {
        padLeft(u8, i64),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_ref_to_string {
        o((Fn_int_to_string, Fn_int_ref_to_int)),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_string {
        inttostring,
        inttostring_2,
        inttostring_3,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_ref_to_int {
        deref,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_to_real {
        anonymous,
        speed,
        anonymous_2,
        select_mass,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Fn_real_ref_real_vector_string_vector_re_to_bool {
        holds(Rc<Fn_Fn_real_ref_real_vector_string_vector_re_to_bool_holds>),
    }

    struct Fn_Fn_real_ref_real_vector_string_vector_re_to_bool_holds(
        Record_clock_masses_names,
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_real_string_real_real_real_real {
        anonymous(Rc<Fn_int_to_real_string_real_real_real_real_anonymous>),
    }

    struct Fn_int_to_real_string_real_real_real_real_anonymous(
        Record_clock_masses_names,
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_int_real_real_real_to_real {
        potential(Rc<Fn_int_int_real_real_real_to_real_potential>),
    }

    struct Fn_int_int_real_real_real_to_real_potential(Record_clock_masses_names);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_real_to_real {
        kinetic,
        anonymous,
        anonymous_2(Fn_real_string_real_real_real_real_to_real),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_real_rea_to_real_real {
        anonymous,
    }

    #[derive(Clone)]
    enum Scenario_entry {
        Blank_,
        Body(Rc<Scenario_entry_Body>),
        Run(Record_count_method_step),
    }

    struct Scenario_entry_Body(Record_mass_name_position);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_to_Scenario_entry {
        anonymous(i64),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_to_string {
        select_name,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_to_real_real {
        select_position,
        select_velocity,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_char_to_char {
        anonymous,
        anonymous_2,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_string_real_real_real_real_to_unit {
        describe(Rc<Fn_real_string_real_real_real_real_to_unit_describe>),
    }

    struct Fn_real_string_real_real_real_real_to_unit_describe(
        Record_mass_name_position,
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_char {
        anonymous(u8),
    }

    #[derive(Clone)]
    enum realfmt {
        SCI(Option<i64>),
        FIX(Option<i64>),
        GEN(Option<i64>),
        EXACT,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_real_to_string {
        fixed(i64),
        scientific(i64),
        fixed_2(i64),
        anonymous(i64),
        anonymous_2,
    }

    #[derive(Clone)]
    enum slice_string {
        Slice(Rc<slice_string_Slice>),
    }

    struct slice_string_Slice(Str, i64, i64);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_slice_string_to_char_slice_string_option {
        getItem,
        getItem_2,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_slice_string_to_real_slice_string_option {
        scan(Fn_slice_string_to_char_slice_string_option),
        scan_2(Fn_slice_string_to_char_slice_string_option),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt {
        scan,
        scan_2,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_to_real {
        whole(Rc<Fn_string_to_real_whole>),
    }

    struct Fn_string_to_real_whole(
        i64,
        (
            Str,
            Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_real_slice_string_opt,
            Fn_real_to_bool,
        ),
    );

    #[derive(Clone)]
    enum syserror {
        Code(i64),
    }

    #[derive(Clone, PartialEq)]
    enum float_class {
        NAN,
        INF,
        ZERO,
        NORMAL,
        SUBNORMAL,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_float_class_int_list_int_bool_slice_stri_to_real_slice_string {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_char_to_bool {
        isSpace,
        anonymous,
        isSpace_2,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Scenario_method_to_bool {
        anonymous(Str),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_slice_string_to_int_slice_string_option {
        scan(radix, Fn_slice_string_to_char_slice_string_option),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Fn_slice_string_to_char_slice_string_opt_to_Fn_slice_string_to_int_slice_string_opti {
        scan(radix),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_bool {
        anonymous,
        anonymous_2,
    }

    #[derive(Clone, PartialEq)]
    enum radix {
        BIN,
        OCT,
        DEC,
        HEX,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_char_int_to_int {
        add,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_to_bool {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_int_to_int {
        add(i64, bool),
        add_2,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_real_real_to_unit {
        anonymous(Rc<Fn_int_real_real_to_unit_anonymous>),
        anonymous_2(rt::Array<Record_x_y>, f64),
    }

    struct Fn_int_real_real_to_unit_anonymous(Record_clock_masses_names, f64);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_char_to_int {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_slice_string_to_int_list_slice_string {
        run(Fn_slice_string_to_char_slice_string_option),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_slice_string_to_bool_slice_string {
        sign(Fn_slice_string_to_char_slice_string_option),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_bool_slice_string_to_int_slice_string_option {
        signed(Fn_slice_string_to_char_slice_string_option),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_int_real_real_unit_to_unit {
        pull(Rc<Fn_int_int_real_real_unit_to_unit_pull>),
    }

    struct Fn_int_int_real_real_unit_to_unit_pull(
        Record_clock_masses_names,
        rt::Array<Record_x_y>,
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_int_real_real_string_string_real_to_string_string_real {
        sooner(Rc<Fn_int_int_real_real_string_string_real_to_string_string_real_sooner>),
    }

    struct Fn_int_int_real_real_string_string_real_to_string_string_real_sooner(
        Record_clock_masses_names,
    );

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_list_int_to_int_list {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_slice_string_to_int_slice_string {
        anonymous(bool),
    }

    impl Program<'_> {
        #[cold]
        fn raise(&mut self, exception: Exn, place: rt::Place) -> rt::Error {
            if matches!(exception, Exn::Overflow) {
                return rt::Error::at(rt::ErrorKind::Overflow, place);
            }
            let message = None;
            let error = rt::Error::raised(exception.name(), message).placed(place);
            self.raised = Some(exception);
            error
        }

        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.raised.clone(),
                rt::ErrorKind::Overflow => Some(Exn::Overflow),
                _ => None,
            }
        }
    }

    impl rt::Sketch for Exn {
        fn sketch_to(&self, depth: usize) -> String {
            match self {
                Self::Overflow => "Overflow".into(),
                Self::Malformed(it) => rt::sketch_applied("Malformed", &it.0, depth),
                Self::Io(it) => rt::sketch_applied("Io", &it.0, depth),
                Self::ClosedStream => "ClosedStream".into(),
                Self::Size => "Size".into(),
                Self::Subscript => "Subscript".into(),
                Self::SysErr(it) => rt::sketch_applied("SysErr", &(&it.0, &it.1), depth),
                Self::Option => "Option".into(),
            }
        }
    }

    impl rt::Sketch for syserror {
        fn sketch_to(&self, depth: usize) -> String {
            match self {
                Self::Code(field_0) => rt::sketch_applied("Code", field_0, depth),
            }
        }
    }

    impl rt::Sketch for Record_cause_function_name {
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

    impl rt::Sketch for Record_line_reason {
        fn sketch_to(&self, depth: usize) -> String {
            rt::sketch_record(&[("line", &self.line), ("reason", &self.reason)], depth)
        }
    }
}
