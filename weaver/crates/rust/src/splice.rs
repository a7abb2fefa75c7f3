//! Writing advice into the text of a file: for `rustc`, so that every place stays what it was, or
//! for a reader.

use super::edits::{Edited, Edits};
use super::source::span_of;
use super::spelling::spell_in_lines;
use super::survey::Function;
use super::wrap::Wrapper;
use proc_macro2::{Delimiter, Group, Literal};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use std::ops::Range;
use syn::{AttrStyle, FnArg};

/// What weaving does to one file.
#[derive(Clone, Default)]
pub struct Splices {
    /// The changes to single tokens and patterns.
    pub edits: Edits,
    /// Of every function. One that is inside another comes first.
    bodies: Vec<Body>,
}

#[derive(Clone)]
struct Body {
    /// With its braces.
    range: Range<usize>,
    /// Where its statements start, which is after any inner attributes.
    start: usize,
    /// The code in front of the old statements and behind them, if it is advised, with line breaks.
    wrapper: Option<(String, String)>,
    /// Whether nothing but the compiler reads it, so that it can come from an `include!`.
    can_move: bool,
}

impl Splices {
    /// Adds a function of the file whose text is `text`. `advice` has the line of its name.
    pub fn add(
        &mut self,
        function: &Function<'_>,
        text: &str,
        advice: Option<(&Wrapper<'_>, usize)>,
    ) {
        let braces = function.body.brace_token.span;
        let range = braces.open().byte_range().start..braces.close().byte_range().end;
        let inner =
            function.attributes.iter().filter(|own| matches!(own.style, AttrStyle::Inner(_)));
        let inner: Vec<Range<usize>> =
            inner.map(|attribute| span_of(0, attribute).range()).collect();
        let last = inner.iter().rfind(|attribute| text[attribute.start..].starts_with('#'));
        let start = last.map_or(range.start + 1, |last| last.end);
        // No statement can come before a `//!`, or after it on its line, so it becomes a plain comment.
        for comment in inner.iter().filter(|comment| advice.is_some() && comment.start >= start) {
            self.edits.replace(comment.start + 2..comment.start + 3, " ");
        }
        let wrapper = advice.map(|(wrapper, line)| self.wrap(function, text, wrapper, line));
        // An `include!` has no inner attributes, and changes how these two are resolved.
        let is_anchored =
            ["mod ", "macro_export"].iter().any(|word| text[range.clone()].contains(word));
        let can_move = !function.is_seen_by_macro && inner.is_empty() && !is_anchored;
        self.bodies.push(Body { range, start, wrapper, can_move });
    }

    fn wrap(
        &mut self,
        function: &Function<'_>,
        text: &str,
        wrapper: &Wrapper<'_>,
        line: usize,
    ) -> (String, String) {
        for (input, name) in function.signature.inputs.iter().zip(wrapper.new_names()) {
            if let (FnArg::Typed(typed), Some(name)) = (input, name) {
                self.edits.overwrite(span_of(0, &typed.pat).range(), text, &name.to_string());
            }
        }
        let first = function.body.brace_token.span.open().byte_range().end;
        wrapper.adapt(function.body, &mut |token, new| {
            // A `return` that grows takes the spaces in front of it, so that what follows keeps its column.
            let Range { start, end } = token.byte_range();
            let from = first + text[first..start].trim_end_matches([' ', '{', '=', '>']).len();
            let lead = text[from..start].replacen(' ', "", new.len().saturating_sub(end - start));
            match lead.len() < start - from && &text[start..end] == "return" {
                true => self.edits.replace(from..end, lead + &new),
                false => self.edits.replace(start..end, new),
            }
        });
        let hole = Group::new(Delimiter::Brace, quote!(__weave_body));
        let line = Literal::usize_unsuffixed(line).into_token_stream();
        let code = spell_in_lines(wrapper.statements(hole, line));
        let (before, after) = code.rsplit_once("__weave_body").expect("the body is in the wrapper");
        (before.trim().into(), after.trim().into())
    }

    /// The file with each wrapper set out in lines. The old statements keep their indentation.
    pub fn for_reading(&self, text: &str) -> Edited {
        let mut edits = self.edits.clone();
        for Body { range, start, wrapper, .. } in &self.bodies {
            let Some((before, after)) = wrapper else { continue };
            let last_line = &text[line_start(text, range.end - 1)..];
            let margin = &last_line[..last_line.len() - last_line.trim_start().len()];
            let mut depth = 1;
            let mut set_out = |code: &str| -> String {
                let line = |line: &str| {
                    depth -= usize::from(line.starts_with('}'));
                    let indented = format!("\n{margin}{}{line}", "    ".repeat(depth));
                    depth += usize::from(line.ends_with('{'));
                    indented
                };
                code.lines().map(line).collect()
            };
            let (before, after) = (set_out(before), set_out(after));
            let new_line =
                |is_needed: bool| if is_needed { format!("\n{margin}") } else { String::new() };
            let end = (*start).max(text[..range.end - 1].trim_end().len());
            edits.insert(*start, before + &new_line(has_code(&text[*start..end])));
            edits.insert(end, after + &new_line(!text[end..range.end].contains('\n')));
        }
        edits.apply(text)
    }

    /// The file with each wrapper on the lines of its braces and then `ending`, and the bodies that
    /// have moved out of it.
    ///
    /// Code that follows a change on its line would have another column in a panic's message. So a
    /// body that starts with such code moves to a file of its own, where it has its old line and
    /// column. `include` gives the expression for the nth of those files, if that can be done.
    pub fn for_rustc(
        mut self,
        text: &str,
        ending: String,
        include: Option<&dyn Fn(usize) -> String>,
    ) -> (Edited, Vec<Edited>) {
        let advised = self.bodies.iter().filter(|body| body.wrapper.is_some());
        let changes: BTreeSet<usize> = advised
            .flat_map(|body| [body.start, body.range.end])
            .chain(self.edits.places())
            .collect();
        let mut moved = Vec::new();
        for Body { range, start, wrapper, can_move } in self.bodies {
            let (before, after) = wrapper.unwrap_or_default();
            let (before, after) = (before.replace('\n', " "), after.replace('\n', " "));
            let is_shifted = changes.range(line_start(text, start)..=start).next().is_some();
            match include
                .filter(|_| can_move && is_shifted && has_code(&text[start..range.end - 1]))
            {
                Some(include) => {
                    let mut own = self.edits.extract(&range);
                    own.blank(0..range.start, text);
                    let stand_in = format!("{{ {before} {} {after} }}", include(moved.len()));
                    moved.push(own.apply(&text[..range.end]));
                    self.edits.replace(range.start..start, stand_in);
                    self.edits.blank(start..range.end, text);
                }
                None => {
                    self.edits.insert(start, before);
                    // The function's own closing brace ends the old statements, and stays in place.
                    if let Some(rest) = after.strip_prefix('}') {
                        self.edits.insert(range.end, format!("{rest} }}"));
                    }
                }
            }
        }
        self.edits.insert(text.len(), ending);
        (self.edits.apply(text), moved)
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |end| end + 1)
}

/// Whether the first line of `text` has more than a comment.
fn has_code(text: &str) -> bool {
    let first = text.lines().next().unwrap_or_default().trim_start();
    !first.is_empty() && !first.starts_with("//")
}
