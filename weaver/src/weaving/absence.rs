//! Why a piece of advice does not apply at a site.
//!
//! The questions come in the weaver's own order: does the advice match, and then is it deployed?

use super::layers::lookup::{Cursor, Sequence};
use super::{Reason, Setting, Site, Weaver};
use crate::diagnostic::wording;
use crate::ir::*;

impl Weaver<'_> {
    /// `id` must not be in the site's chain. There is at least one reason.
    pub(super) fn absence(&self, site: &Site, id: AdviceId) -> Vec<Reason> {
        let advice = &self.unit.aspects.advice[id];
        let mismatch = match advice.deployment {
            Deployment::Declared(_) => self.other_label(site, id).into_iter().collect(),
            Deployment::Installed(_) => Vec::new(),
            _ => self.mismatch(advice, &self.unit.aspects.signatures[site.signature]),
        };
        if !mismatch.is_empty() {
            return mismatch;
        }
        match (&advice.deployment, &site.setting) {
            (_, Setting::Absent) => vec![Reason::new("the program never runs this code")],
            (Deployment::Installed(_), _) => self.not_installed(site, id),
            (&Deployment::Registered { class, .. }, _) => vec![self.not_registered(class)],
            (&Deployment::Layered { class, layer }, Setting::Search(classes, layers)) => {
                vec![self.not_found(site, id, (class, layer), classes, layers.as_deref())]
            }
            _ => vec![Reason::at("the call never runs after the advice is declared", advice.span)],
        }
    }

    fn mismatch(&self, advice: &Advice, signature: &Signature) -> Vec<Reason> {
        let mut reasons = Vec::new();
        self.failing_parts(&advice.pointcut, signature, &mut reasons);
        if reasons.is_empty() && !advice.tried_at.contains(&signature.kind) {
            let text = format!(
                "advice is tried at a {0} only if it mentions `{0}`",
                signature.kind.name()
            );
            reasons.push(Reason::at(text, advice.pointcut.span));
        }
        reasons
    }

    fn failing_parts(&self, pointcut: &Pointcut, signature: &Signature, reasons: &mut Vec<Reason>) {
        if self.matches.guard(pointcut, signature).can_be(true) {
            return;
        }
        let (kind, name) = (signature.kind, &signature.name);
        let text = match &pointcut.kind {
            PointcutKind::All(parts) | PointcutKind::Any(parts) => {
                return parts.iter().for_each(|part| self.failing_parts(part, signature, reasons));
            }
            PointcutKind::Kind(wanted) => format!("this {} is no {}", kind.name(), wanted.name()),
            PointcutKind::Named(wanted) if kind == JoinPointKind::Event => {
                format!("`{name}` is not `{wanted}`, and does not extend it")
            }
            PointcutKind::Named(_) if signature.answers_to.is_empty() => {
                format!("a {} has no name", kind.name())
            }
            PointcutKind::Named(wanted) => format!("the name `{name}` does not fit `{wanted}`"),
            PointcutKind::Not(_) => format!("the pointcut excludes this {}", kind.name()),
            PointcutKind::Within(_) => "no event of the program can begin the `cflow`".into(),
            PointcutKind::Test(_) | PointcutKind::Computed => return,
        };
        reasons.push(Reason::at(text, pointcut.span));
    }

    /// A label may have several signatures, so it is known by its name and its place.
    fn other_label(&self, site: &Site, id: AdviceId) -> Option<Reason> {
        let aspects = &self.unit.aspects;
        let is_called =
            |name: &str, span| name == site.name && span == aspects.signatures[site.signature].span;
        let own = aspects
            .signatures
            .indices()
            .find(|&own| self.matches.advice(own).any(|advice| advice == id))?;
        let own = &aspects.signatures[own];
        if is_called(&own.name, own.span) {
            return None;
        }
        let onward = &aspects.signatures[site.signature].forwards;
        if let Some(forward) =
            onward.iter().find(|forward| forward.name == own.name && forward.declared == own.span)
        {
            let text = format!(
                "it runs one step later: this call goes on to `{}`, at a site of its own",
                own.name
            );
            return Some(Reason::at(text, forward.by));
        }
        let mut passed = own
            .forwards
            .iter()
            .rev()
            .skip_while(|forward| !is_called(&forward.name, forward.declared));
        Some(match passed.next() {
            Some(Forward { by, is_sealed: true, .. }) => Reason::at(
                format!(
                    "a signature gives `{}` a new label, and this call is behind it, out of the \
                     advice's sight",
                    site.name
                ),
                *by,
            ),
            Some(Forward { by, .. }) => Reason::at(
                format!(
                    "the advice is on `{}`, a second label that this call does not go through",
                    own.name
                ),
                *by,
            ),
            None if own.name == site.name => {
                Reason::at(format!("the advice is on another `{}`", own.name), own.span)
            }
            None => Reason::at(format!("the advice is on `{}`", own.name), aspects.advice[id].span),
        })
    }

    fn not_registered(&self, class: ClassId) -> Reason {
        let Classes { hierarchy, classes, .. } = &self.unit.program.classes;
        let mut all =
            self.routes.timeline.registrations.iter().map(|registration| &registration.objects);
        match all.find(|objects| objects.within(class, hierarchy).next().is_some()) {
            Some(objects) => Reason::at("the event comes before the registration", objects.span),
            None => Reason::at(
                format!("no `{}` is ever registered", classes[class].name),
                classes[class].span,
            ),
        }
    }

    fn not_found(
        &self,
        site: &Site,
        id: AdviceId,
        (class, layer): (ClassId, LayerId),
        receivers: &[ClassId],
        lookup: Option<&[LayerId]>,
    ) -> Reason {
        let (aspects, classes) = (&self.unit.aspects, &self.unit.program.classes);
        let Layer { name, span } = &aspects.layers[layer];
        let owner = &classes.classes[class].name;
        let receivers =
            receivers.iter().filter(|&&receiver| classes.hierarchy.is_subclass(receiver, class));
        let mut cursors =
            receivers.map(|&class| Cursor { class, method: &site.name, past: None }).peekable();
        let Some(&first) = cursors.peek() else {
            return Reason::at(
                format!("the receiver is never of the class `{owner}`"),
                aspects.advice[id].span,
            );
        };
        if !self.activated.contains(&layer) {
            return Reason::at(format!("the layer `{name}` is never activated"), *span);
        }
        let Some(cursor) =
            cursors.find(|&cursor| self.layers.candidates(cursor).contains(&(layer, id)))
        else {
            let text = format!("the receiver's class overrides `{owner}.{}`", site.name);
            let base =
                self.layers.path(first).1.map(|base| self.unit.program.functions[base].header.span);
            return Reason { cause: base, ..Reason::new(text) };
        };
        let active = lookup
            .filter(|lookup| lookup.contains(&layer))
            .map(|lookup| Sequence::Known(lookup.to_vec()));
        match active.and_then(|lookup| self.chain(cursor, &lookup, None, &mut Vec::new()).pop()) {
            Some(last) => Reason::at(
                format!("`{}` comes first, and never proceeds", aspects.advice[last].name),
                aspects.advice[last].span,
            ),
            None => Reason::at(format!("the layer `{name}` is not active here"), *span),
        }
    }

    fn not_installed(&self, site: &Site, id: AdviceId) -> Vec<Reason> {
        let (aspects, name) = (&self.unit.aspects, &site.name);
        let advice = &aspects.advice[id];
        let Some((pair_id, pair)) =
            aspects.pairs.iter_enumerated().find(|(_, pair)| pair.signature == site.signature)
        else {
            unreachable!("a woven entry has a pair")
        };
        if !self.pairs.installed.contains(&id) {
            return vec![Reason::at("the advice is never installed", advice.span)];
        }
        let targets = self.pairs.targets;
        if let Some(&(index, _)) =
            targets.on.get(&pair_id).into_iter().flatten().find(|(_, own)| *own == id)
        {
            let text = "the function never runs after the installation";
            return vec![Reason::at(text, targets.installations[index].span)];
        }

        let mut reasons = vec![Reason::at(
            format!("the list of the advice never holds the pair of `{name}`"),
            advice.pointcut.span,
        )];
        let declared = aspects.signatures[site.signature].span;
        let home = name.rsplit_once('.').map(|(path, _)| path.replace('.', "_"));
        if let Some(lack) = lacking(pair.rights, advice) {
            reasons.push(Reason::at(format!("`{name}` grants no right to {lack}"), declared));
        } else if home != self.unit.program.functions[advice.body].header.module {
            reasons.extend(pair.views.iter().filter_map(|&(signature, rights)| {
                let text = match rights {
                    None => "a signature hides that pair".to_owned(),
                    Some(rights) => {
                        format!("a signature withholds the right to {}", lacking(rights, advice)?)
                    }
                };
                Some(Reason::at(text, signature))
            }));
        }
        reasons
    }
}

/// What `advice` does that these rights do not allow.
fn lacking(rights: Rights, advice: &Advice) -> Option<String> {
    let Convention { takes_value, is_volatile, .. } = advice.convention();
    let (side, access) = if advice.time == Time::Before {
        ("argument", rights.argument)
    } else {
        ("result", rights.result)
    };
    let verbs = [("read", takes_value && !access.reads), ("write", is_volatile && !access.writes)];
    let verbs: Vec<String> =
        verbs.iter().filter(|(_, lacks)| *lacks).map(|(verb, _)| (*verb).into()).collect();
    (!verbs.is_empty()).then(|| format!("{} the {side}", wording::list(&verbs, "or")))
}
