//! Bindings that match some event and still never run, and handlers whose result may not fit.

use super::routes::Routes;
use crate::ir::{Advice, AdviceId, ClassId, Signature, Time, Unit};
use crate::weaving::matching::Matches;
use std::collections::HashSet;
use weave_base::diagnostic::Diagnostic;

pub fn check(unit: &Unit, matches: &Matches<'_>, routes: &Routes<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let Unit { program, aspects, .. } = unit;
    let registered =
        routes.timeline.registrations.iter().flat_map(|registration| &registration.objects.classes);
    let mut is_settled: HashSet<ClassId> =
        registered.flat_map(|&class| program.classes.hierarchy.lineage(class)).collect();
    let deployed = is_settled.clone();
    let matched: HashSet<AdviceId> =
        matches.present.iter().flat_map(|&signature| matches.advice(signature)).collect();
    let chains = routes.all().flat_map(|(signature, route)| routes.chain(signature, route));
    let runs: HashSet<AdviceId> = chains.map(|handler| handler.advice).collect();

    for (id, advice) in aspects.advice.iter_enumerated() {
        let Some((class, _)) = advice.handler() else { continue };
        if is_settled.insert(class) {
            let class = &program.classes.classes[class];
            let message = format!("`{}` has bindings, but is never registered", class.name);
            let warning = Diagnostic::warning("never-registered", message, class.span)
                .also(advice.span, "this never runs");
            warnings.push(
                warning.help("only an object that is passed to `register(...)` handles events"),
            );
        } else if deployed.contains(&class) && matched.contains(&id) && !runs.contains(&id) {
            warnings.push(advice.never_runs(
                "each event that it matches comes before the registration, or is never reached",
            ));
        }
    }

    let mut warned = HashSet::new();
    for (id, signature) in aspects.signatures.iter_enumerated() {
        for advice in matches.advice(id).map(|advice| &aspects.advice[advice]) {
            let is_wider = advice.handler().is_some()
                && advice.time == Time::Around
                && program.functions[advice.body].body.ty != signature.result;
            if is_wider && warned.insert(advice.span) {
                warnings.push(wider_result(unit, advice, signature));
            }
        }
    }
    warnings
}

fn wider_result(unit: &Unit, advice: &Advice, event: &Signature) -> Diagnostic {
    let handler = &unit.program.functions[advice.body];
    let [returned, announced] = [&handler.body.ty, &event.result]
        .map(|ty| ty.class().map_or("", |class| &unit.program.classes.classes[class].name));
    let message =
        format!("this handler may return what the announcer of `{}` does not expect", event.name);
    Diagnostic::warning("wider-result", message, advice.span)
        .also(handler.header.span, format!("it returns `{returned}`"))
        .also(event.span, format!("its result is `{announced}`"))
        .note(
            "the result is checked as the handler returns, and a wrong one is a \
             `ClassCastException`",
        )
}
