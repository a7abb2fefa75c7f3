//! The report as JSON, in the format of `docs/inspection.md`.

use super::model::{Advice, Link, Listing, Model, Note, Place, Site};
use serde_json::{Value, json};
use std::ops::RangeInclusive;
use weave_base::Error;
use weave_plan::Alternative;

const VERSION: u32 = 1;

/// The report as indented JSON.
pub fn write(model: &Model<'_>) -> Result<String, Error> {
    Ok(format!("{:#}\n", value(model, &model.listings()?)))
}

pub(crate) fn value(model: &Model<'_>, listings: &[Listing]) -> Value {
    let mut offset = 0;
    let programs = model.programs.iter().zip(listings).map(|(program, listing)| {
        let next = offset + listing.rust.lines().count() + 1;
        json!({
            "title": program.title,
            "language": program.woven.language().0,
            "rust_offset": std::mem::replace(&mut offset, next),
        })
    });
    let advice = |advice: &Advice<'_>| {
        let details = json!({
            "aspect": advice.plan.aspect,
            "program": advice.program,
            "sites": advice.sites,
            "rust_lines": lines(listings[advice.program].advice(advice)),
        });
        joined([identity(advice), details])
    };
    let sites = model.sites.iter().map(|own| site(own, model, &listings[own.program]));
    json!({
        "version": VERSION,
        "programs": programs.collect::<Value>(),
        "sites": sites.collect::<Value>(),
        "advice": model.advice.iter().map(advice).collect::<Value>(),
    })
}

fn site(site: &Site<'_>, model: &Model<'_>, listing: &Listing) -> Value {
    let link = |link: &Link| {
        joined([
            identity(&model.advice[link.advice]),
            json!({"index": link.advice, "guarded": link.is_guarded}),
        ])
    };
    let alternative = |(own, chain): &(&Alternative, Vec<Link>)| json!({"classes": own.classes, "advice": chain.iter().map(link).collect::<Value>(), "reaches_base": own.reaches_base});
    let absence = |(advice, reasons): &(usize, Vec<Note<'_>>)| {
        joined([
            identity(&model.advice[*advice]),
            json!({"index": advice, "causes": causes(reasons)}),
        ])
    };
    let skipped =
        site.absences.iter().filter(|_| site.is_passed_over()).flat_map(|(_, reasons)| reasons);
    let mut reasons: Vec<String> =
        site.reasons.iter().chain(skipped).map(Note::to_string).collect();
    reasons.dedup();
    let details = json!({
        "kind": site.plan.kind.name(),
        "name": site.plan.name,
        "resolution": site.plan.resolution.name(),
        "reason": (!reasons.is_empty()).then(|| reasons.join("; ")),
        "causes": causes(&site.reasons),
        "help": site.plan.remedies(),
        "advice": site.chain.iter().map(link).collect::<Value>(),
        "layers": site.layers,
        "chains": site.alternatives.iter().map(alternative).collect::<Value>(),
        "absent": site.absences.iter().map(absence).collect::<Value>(),
        "program": site.program,
        "rust_lines": lines(listing.site(site)),
    });
    joined([position(Some(site.place)), details])
}

fn identity(advice: &Advice<'_>) -> Value {
    joined([
        json!({"name": advice.plan.name, "time": advice.plan.time.name()}),
        position(Some(advice.place)),
    ])
}

fn causes(notes: &[Note<'_>]) -> Value {
    notes.iter().map(|note| joined([json!({"message": note.text}), position(note.cause)])).collect()
}

fn position(place: Option<Place<'_>>) -> Value {
    json!({
        "file": place.map(|place| &place.file.name),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
    })
}

fn lines(ranges: Vec<RangeInclusive<usize>>) -> Value {
    ranges.into_iter().map(|range| json!([range.start(), range.end()])).collect()
}

fn joined<const N: usize>(objects: [Value; N]) -> Value {
    let fields = |object| if let Value::Object(fields) = object { Some(fields) } else { None };
    objects.into_iter().filter_map(fields).flatten().collect()
}
