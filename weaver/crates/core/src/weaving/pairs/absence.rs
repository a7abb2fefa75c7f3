//! Why advice is not installed on a pair.

use super::Pairs;
use crate::ir::*;
use weave_base::diagnostic::wording;
use weave_plan::Reason;

impl Pairs<'_> {
    pub(super) fn not_installed(&self, signature: SignatureId, id: AdviceId) -> Vec<Reason> {
        let aspects = &self.unit.aspects;
        let Signature { name, span: declared, .. } = &aspects.signatures[signature];
        let advice = &aspects.advice[id];
        let Some((pair_id, pair)) =
            aspects.pairs.iter_enumerated().find(|(_, pair)| pair.signature == signature)
        else {
            unreachable!("a woven entry has a pair")
        };
        if !self.installed().any(|installed| installed == id) {
            return vec![Reason::at("the advice is never installed", advice.span)];
        }
        let targets = self.targets;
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
        let home = name.rsplit_once('.').map(|(path, _)| path.replace('.', "_"));
        if let Some(lack) = lacking(pair.rights, advice) {
            reasons.push(Reason::at(format!("`{name}` grants no right to {lack}"), *declared));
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
