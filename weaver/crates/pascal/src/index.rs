//! What an editor shows of Aspect Pascal. Every name is global, so its spelling says what it means.

use crate::LEXICON;
use crate::tree::*;
use weave_base::index::{Entry, Mention, Role};
use weave_base::source::Sources;
use weave_base::syntax::lexer;

pub fn outline(items: &[Item], sources: &Sources) -> Vec<Entry> {
    let member = |member: &Member| match member {
        Member::Pointcut(name, pointcut) => {
            Entry::new(&name.text, Role::Pointcut, name.span).to(pointcut.span)
        }
        Member::Advice(advice) => Entry::new(sources.text(advice.span), Role::Advice, advice.span),
    };
    let entry = |item: &Item| match item {
        Item::Statement(_) => None,
        Item::Member(own) => Some(member(own)),
        Item::Aspect(name, members) => {
            Some(Entry::new(&name.text, Role::Module, name.span).with(members.iter().map(member)))
        }
    };
    items.iter().filter_map(entry).collect()
}

pub fn mentions(program: &Program, sources: &Sources) -> Vec<Mention> {
    let mut names = Vec::from_iter(program.pointcuts.values().map(|(name, _)| name));
    let named = program.pointcuts.values().map(|(_, pointcut)| pointcut);
    for pointcut in named.chain(program.advice.iter().map(|advice| &advice.pointcut)) {
        pointcut.walk(&mut |part| {
            if let PointcutKind::Named(name) = &part.kind {
                names.push(name);
            }
        });
    }
    let pointcuts = names.into_iter().filter_map(|name| {
        let (declared, pointcut) = program.pointcuts.get(&key(name))?;
        let heading = format!("pointcut {} = {}", declared.text, sources.text(pointcut.span));
        Some(Mention::new(name.span, Role::Pointcut, Some(declared.span), heading))
    });
    // A variable has no declaration, so its first mention stands for one.
    let variables = lexer::names(sources, &LEXICON).filter_map(|(text, span)| {
        let first = program.variables.get(&fold_case(text))?;
        let heading = format!("{}: integer", first.text);
        Some(Mention::new(span, Role::Variable, Some(first.span), heading))
    });
    pointcuts.chain(variables).collect()
}
