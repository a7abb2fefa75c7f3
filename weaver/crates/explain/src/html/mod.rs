//! The report as one page.
//!
//! The page holds the JSON report and the text of the code, and its script builds the rest. The
//! script sets only `textContent`, so the one place where users' text needs escaping is here.

mod highlight;

use super::json;
use super::model::{Listing, Model};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use weave_base::Error;
use weave_base::source::Span;
use weave_plan::Explained;
use weave_plan::Origin;

/// The report as a page that needs no other file.
pub fn write(model: &Model<'_>) -> Result<String, Error> {
    let listings = model.listings()?;
    let rust = model.programs.iter().zip(&listings).map(|(program, listing)| {
        let tokens = highlight::tokens(&listing.rust, &weave_base::syntax::rust::LEXICON);
        json!({
            "lines": highlight::lines(&listing.rust, tokens, false),
            "origins": origins(program.woven, listing),
        })
    });
    let data = json!({
        "report": json::value(model, &listings),
        "files": files(model),
        "rust": rust.collect::<Value>(),
    });
    // In a script, `</script` ends it and `<!--` can keep it from ending.
    let data = data.to_string().replace('<', "\\u003c");
    Ok(format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        data = data
    ))
}

/// A file is shown once, however many programs it holds or belongs to.
fn files(model: &Model<'_>) -> Value {
    let mut files: Vec<(&str, &str, Vec<highlight::Token>)> = Vec::new();
    for woven in model.programs.iter().map(|program| program.woven) {
        for file in woven.sources().files() {
            let tokens = highlight::tokens(file.code(), woven.language().1);
            match files.iter_mut().find(|(name, text, _)| *name == file.name && *text == file.text)
            {
                Some((.., known)) => known.extend(tokens),
                None => files.push((&file.name, &file.text, tokens)),
            }
        }
    }
    let file =
        |(name, text, tokens)| json!({"name": name, "lines": highlight::lines(text, tokens, true)});
    files.into_iter().map(file).collect()
}

/// For each file, pairs of one of its lines and a line of the Rust that comes of it.
fn origins(woven: &dyn Explained, listing: &Listing) -> Value {
    let mut spans = BTreeMap::new();
    for (origin, lines) in &listing.map {
        let span = match *origin {
            Origin::Site(site) => woven.plan().sites[site].span,
            Origin::Code(span) | Origin::Function(span) => span,
        };
        // The innermost comes last, and is the most exact.
        spans.extend(
            (span != Span::default() && !span.is_in_library()).then_some((*lines.start(), span)),
        );
    }
    let mut files = BTreeMap::<&str, Vec<[usize; 2]>>::new();
    for (rust, span) in spans {
        let place = woven.sources().locate(span);
        files.entry(place.file).or_default().push([place.line, rust]);
    }
    files.into_iter().map(|(file, lines)| json!({"file": file, "lines": lines})).collect()
}
