//! The report for a terminal: the marked source, then the advice, then the totals.

use super::model::{Advice, Link, Model, Note, Place, Site};
use super::selection::Selection;
use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;
use weave_base::diagnostic::wording::{count, list, one_line, shortened};
use weave_plan::Resolution;

/// A line of source is shown in windows of this many characters, and of this many more after each.
const WINDOW: usize = 100;
const OVERHANG: usize = 30;
const DEEPEST_DETAIL: usize = 40;
const LONGEST_QUOTE: usize = 50;
const PLACES_IN_A_LINE: usize = 12;
const SEQUENCES_SHOWN: usize = 4;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

struct Writer<'a> {
    model: &'a Model<'a>,
    colored: bool,
    /// The width of the line numbers.
    margin: usize,
    lines: Vec<String>,
}

/// The report as text, in ANSI colours if `colored`.
pub fn write(model: &Model<'_>, selection: &Selection, colored: bool) -> String {
    let is_at = selection.position.is_some();
    let is_shown = |site: &&Site<'_>| {
        is_at || site.plan.resolution != Resolution::Unadvised || !site.absences.is_empty()
    };
    let margin =
        model.sites.iter().filter(is_shown).map(|site| site.place.line.to_string().len()).max();
    let mut writer = Writer { model, colored, margin: margin.unwrap_or(0), lines: Vec::new() };

    for (index, program) in model.programs.iter().enumerate() {
        let sites: Vec<&Site<'_>> =
            model.sites.iter().filter(|site| site.program == index).collect();
        let advice = model
            .advice
            .iter()
            .filter(|advice| advice.program == index && advice.is_selected && !is_at);
        let advice: Vec<&Advice<'_>> = advice.collect();
        if sites.is_empty() && advice.is_empty() && (is_at || selection.advice.is_some()) {
            continue;
        }
        writer.gap();
        if let Some(title) = &program.title {
            writer.lines.push(writer.paint(BOLD.underline(), title));
        }
        let shown: Vec<&Site<'_>> = sites.iter().copied().filter(is_shown).collect();
        for sites in shown.chunk_by(|a, b| a.place.span.file() == b.place.span.file()) {
            writer.file(sites);
        }
        for advice in advice {
            writer.advice(advice);
        }
        writer.totals(&sites);
    }
    if let Some(position) = selection.position.as_ref().filter(|_| writer.lines.is_empty()) {
        let column: String = position.column.iter().map(|column| format!(":{column}")).collect();
        writer.lines.push(format!(
            "no site starts at {}:{}{column}",
            one_line(&position.file),
            position.line
        ));
    }
    writer.lines.into_iter().map(|line| line + "\n").collect()
}

impl Writer<'_> {
    fn paint(&self, style: Style, text: &str) -> String {
        let text = one_line(text);
        if self.colored { format!("{style}{text}{style:#}") } else { text }
    }

    fn gap(&mut self) {
        if self.lines.last().is_some_and(|last| !last.is_empty()) {
            self.lines.push(String::new());
        }
    }

    fn beside(&mut self, number: &str, text: &str) {
        let gutter = self.paint(DIM, &format!("{number:>0$} |", self.margin));
        self.lines.push(format!("{gutter} {text}").trim_end().into());
    }

    fn file(&mut self, sites: &[&Site<'_>]) {
        self.lines.push(self.paint(BOLD, &sites[0].place.file.name));
        let window = |site: &Site<'_>| (site.place.line, (site.place.column - 1) / WINDOW * WINDOW);
        for sites in sites.chunk_by(|a, b| window(a) == window(b)) {
            let (number, skipped) = window(sites[0]);
            let lead = if skipped > 0 { "..." } else { "" };
            let line: String =
                sites[0].place.file.line(number).chars().skip(skipped).take(2 * WINDOW).collect();
            self.beside(
                &number.to_string(),
                &format!("{lead}{}", visible(&shortened(&line, WINDOW + OVERHANG))),
            );
            for site in sites {
                let before: String = line.chars().take(site.place.column - 1 - skipped).collect();
                self.site(site, lead.len() + visible(&before).width());
            }
        }
        self.gap();
    }

    fn site(&mut self, site: &Site<'_>, indent: usize) {
        let style = style_of(site.plan.resolution);
        let carets = "^".repeat(visible(site.place.excerpt()).width().clamp(1, OVERHANG));
        let carets = self.paint(style, &carets);
        let resolution = self.paint(style, site.plan.resolution.name());
        let heading =
            format!("{carets} {}: {}: {resolution}", site.place, one_line(&site.plan.describe()));
        self.beside("", &format!("{}{heading}", " ".repeat(indent)));

        let mut details = Vec::from_iter(under(site));
        if site.alternatives.len() < 2 {
            details.extend(site.chain.iter().map(|link| self.link(link)));
        } else {
            for (alternative, chain) in &site.alternatives {
                let classes: Vec<String> =
                    alternative.classes.iter().map(|class| format!("`{class}`")).collect();
                let none = if chain.is_empty() { " no partial method" } else { "" };
                details.push(format!("for {}:{none}", list(&classes, "or")));
                details.extend(chain.iter().map(|link| format!("  {}", self.link(link))));
            }
        }
        details.extend(site.reasons.iter().map(|reason| format!("because {}", quoted(reason))));
        details.extend(
            site.plan
                .remedies()
                .into_iter()
                .map(|remedy| format!("{}: {remedy}", self.paint(BOLD, "help"))),
        );
        for (advice, reasons) in &site.absences {
            let Advice { plan, place, .. } = &self.model.advice[*advice];
            details.push(format!("{} ({place}) does not apply", self.paint(BOLD, &plan.name)));
            details.extend(reasons.iter().map(|reason| format!("because {}", quoted(reason))));
        }
        let indent = " ".repeat(indent.min(DEEPEST_DETAIL) + 2);
        details.iter().for_each(|detail| self.beside("", &format!("{indent}{detail}")));
    }

    fn link(&self, link: &Link) -> String {
        let Advice { plan, place, .. } = &self.model.advice[link.advice];
        let test = if link.is_guarded { ", behind a test" } else { "" };
        format!("{:6} {} ({place}){test}", plan.time.name(), self.paint(BOLD, &plan.name))
    }

    fn advice(&mut self, Advice { plan, place, sites, .. }: &Advice<'_>) {
        let reach = match sites.len() {
            0 => self.paint(style_of(Resolution::Residual), "no site"),
            sites => count(sites, "site"),
        };
        self.lines.push(format!("{} ({place}) reaches {reach}", self.paint(BOLD, &plan.name)));
        let mut places: Vec<Place<'_>> =
            sites.iter().map(|&site| self.model.sites[site].place).collect();
        places.dedup_by_key(|place| place.span);
        for places in places
            .chunk_by(|a, b| a.span.file() == b.span.file())
            .flat_map(|file| file.chunks(PLACES_IN_A_LINE))
        {
            let others: String = places[1..]
                .iter()
                .map(|place| format!(", {}:{}", place.line, place.column))
                .collect();
            self.lines.push(format!("    {}{others}", places[0]));
        }
    }

    fn totals(&mut self, sites: &[&Site<'_>]) {
        let total = |resolution: Resolution| {
            format!(
                "{} {}",
                sites.iter().filter(|site| site.plan.resolution == resolution).count(),
                resolution.name()
            )
        };
        self.lines.push(format!(
            "{}: {}",
            count(sites.len(), "site"),
            Resolution::ALL.map(total).join(", ")
        ));
    }
}

/// The layers that a site's copies are made for.
fn under(site: &Site<'_>) -> Option<String> {
    let sequence = |layers: &Option<&[String]>| match layers {
        Some([]) => "no layer".to_owned(),
        Some(layers) => layers.join(" then "),
        None => "layers that are chosen at run time".to_owned(),
    };
    let mut shown: Vec<String> = site.layers.iter().take(SEQUENCES_SHOWN).map(sequence).collect();
    shown.extend(
        (site.layers.len() > SEQUENCES_SHOWN)
            .then(|| format!("{} more", site.layers.len() - SEQUENCES_SHOWN)),
    );
    (!shown.is_empty()).then(|| format!("under {}", shown.join("; or ")))
}

fn style_of(resolution: Resolution) -> Style {
    match resolution {
        Resolution::Unadvised => BOLD,
        Resolution::Static => AnsiColor::Green.on_default().bold(),
        Resolution::Guarded => AnsiColor::Yellow.on_default().bold(),
        Resolution::Residual => AnsiColor::Red.on_default().bold(),
    }
}

fn quoted(note: &Note<'_>) -> String {
    let quote =
        note.cause.map(|cause| format!(": `{}`", shortened(cause.excerpt(), LONGEST_QUOTE)));
    visible(&format!("{note}{}", quote.unwrap_or_default()))
}

fn visible(text: &str) -> String {
    one_line(&text.replace('\t', "    "))
}
