//! The report for an editor: a line at each advised site and each piece of advice, and more on request.

use super::model::{Advice, Link, Model, Place, Site};
use super::{Position, Program, Selection, text};
use std::collections::HashSet;
use std::ops::RangeInclusive;
use weave_base::Error;
use weave_base::diagnostic::wording::{count, one_line};
use weave_base::source::Span;
use weave_plan::{Explained, Origin};

/// A lens names no more pieces of advice, or places, than this.
const NAMED: usize = 4;

/// A line to show above a site or a piece of advice.
pub struct Lens {
    /// Its place.
    pub span: Span,
    /// Whether it is a site's.
    pub is_site: bool,
    /// The resolution and the chain, or the sites that are reached.
    pub title: String,
    /// The advice of a site, in running order, or the sites of a piece of advice.
    pub leads_to: Vec<Span>,
}

/// `unsettled` is the advice that has sites which the plan may lack.
pub fn all(woven: &dyn Explained, unsettled: &[Span]) -> Vec<Lens> {
    let lenses = with_model(woven, &Selection::default(), |model| {
        let sites = model.sites.iter().filter(|site| site.plan.is_advised());
        let advice = model
            .advice
            .iter()
            .map(|own| of_advice(model, own, unsettled.contains(&own.plan.span)));
        Ok(sites.map(|site| of_site(model, site)).chain(advice).collect())
    });
    lenses.unwrap_or_default()
}

fn of_site(model: &Model<'_>, site: &Site<'_>) -> Lens {
    let link = |link: &Link| {
        let advice = model.advice[link.advice].plan;
        format!("{} {}{}", advice.time.name(), advice.name, if link.is_guarded { "?" } else { "" })
    };
    // Alternatives do not run one after another: the receiver's class picks one.
    let chain =
        listed(site.chain.iter().map(link), if site.alternatives.len() < 2 { " → " } else { ", " });
    let separator = if chain.is_empty() { "" } else { " · " };
    Lens {
        span: site.place.span,
        is_site: true,
        title: one_line(&format!(
            "{}: {}{separator}{chain}",
            site.plan.describe(),
            site.plan.resolution.name()
        )),
        leads_to: site.chain.iter().map(|link| model.advice[link.advice].place.span).collect(),
    }
}

fn of_advice(model: &Model<'_>, advice: &Advice<'_>, is_unsettled: bool) -> Lens {
    let mut seen = HashSet::new();
    let places = advice.sites.iter().map(|&site| model.sites[site].place);
    let places = Vec::from_iter(places.filter(|place| seen.insert(place.span)));
    let short = |place: &Place<'_>| {
        format!("{}:{}", place.file.name.rsplit(['/', '\\']).next().unwrap_or_default(), place.line)
    };
    let mut lines = Vec::from_iter(places.iter().map(short));
    lines.dedup();
    let reach = match (places.len(), is_unsettled) {
        (0, true) => "has calls that only a build finds".into(),
        (0, false) => "reaches no site".into(),
        (sites, _) => {
            let more = if is_unsettled { ", and a build may find more" } else { "" };
            format!("reaches {}: {}{more}", count(sites, "site"), listed(lines.into_iter(), ", "))
        }
    };
    Lens {
        span: advice.place.span,
        is_site: false,
        title: one_line(&format!("{} {reach}", advice.plan.name)),
        leads_to: places.iter().map(|place| place.span).collect(),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let rest = (items.len() > NAMED).then(|| "…".into());
    Vec::from_iter(items.take(NAMED).chain(rest)).join(separator)
}

/// The innermost site around a place, and what `weave explain --at` says of it. One that no pointcut
/// leads to counts only if the caller `wants_all`.
pub fn report_at(woven: &dyn Explained, place: Span, wants_all: bool) -> Option<(Span, String)> {
    let sites = woven.plan().sites.iter();
    let sites = sites.filter(|site| wants_all || site.is_advised() || !site.skipped.is_empty());
    let span = innermost(sites.map(|site| site.span), place)?;
    let at = woven.sources().locate(span);
    let position = Position { file: at.file.into(), line: at.line, column: Some(at.column) };
    let selection = Selection { position: Some(position), advice: None };
    with_model(woven, &selection, |model| Ok((span, text::write(model, &selection, false)))).ok()
}

/// The woven Rust, and the lines of it that come of a place, counted from 1.
pub fn rust_at(
    woven: &dyn Explained,
    place: Span,
) -> Result<(String, Option<RangeInclusive<usize>>), Error> {
    with_model(woven, &Selection::default(), |model| {
        let listing = model.listings()?.remove(0);
        let line = |span: Span| (span.file(), woven.sources().locate(span).line);
        let is_near = |span: Span| {
            !span.is_in_library() && (span.contains(place) || line(span) == line(place))
        };
        let sites =
            model.sites.iter().filter(|own| own.plan.is_advised() && is_near(own.place.span));
        let advice = model.advice.iter().filter(|own| is_near(own.place.span));
        let mut near = Vec::from_iter(
            sites
                .map(|own| (own.place.span, listing.site(own)))
                .chain(advice.map(|own| (own.place.span, listing.advice(own)))),
        );
        near.sort_by_key(|(span, _)| !span.contains(place));
        let marked = near.into_iter().find_map(|(_, lines)| lines.into_iter().next());
        // Other code is found by what is nearest, on its line or else above that.
        let others = listing.map.iter().filter_map(|(origin, lines)| match *origin {
            Origin::Code(span) | Origin::Function(span) if span.file() == place.file() => {
                Some((span, lines))
            }
            _ => None,
        });
        let distance = |span: Span| {
            (line(place).1 - line(span).1, span.range().start.abs_diff(place.range().start))
        };
        let nearest = others
            .filter(|&(span, _)| line(span) <= line(place))
            .min_by_key(|&(span, _)| distance(span));
        let lines = marked.or(nearest.map(|(_, lines)| lines.clone()));
        Ok((listing.rust, lines))
    })
}

fn innermost(spans: impl Iterator<Item = Span>, place: Span) -> Option<Span> {
    spans.filter(|span| span.contains(place)).min_by_key(|span| span.range().len())
}

fn with_model<T>(
    woven: &dyn Explained,
    selection: &Selection,
    read: impl FnOnce(&Model<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    read(&Model::new(&[Program { title: None, woven }], selection)?)
}
