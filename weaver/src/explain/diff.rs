//! The weaving as a diff.
//!
//! Both sides are woven from one lowered program, which holds the advice's variables and types. So
//! all that differs is what the weaver does.

use super::model::Model;
use crate::Error;
use crate::diagnostic::wording::one_line;
use crate::emit::{self, Layout};
use crate::weaving::Weaving;
use similar::{Algorithm, TextDiff};

pub fn write(model: &Model<'_>) -> Result<String, Error> {
    let mut diff = String::new();
    for (index, program) in model.programs.iter().enumerate() {
        let selected =
            model.advice.iter().filter(|advice| advice.program == index && advice.is_selected);
        let woven = program.woven;
        let left_out = selected.flat_map(|advice| advice.copies.clone()).collect();
        let rust = |weaving: &Weaving| {
            emit::emit(weaving, woven.sources, Layout::Module, woven.options.full_paths)
                .map_err(Error::unprintable)
        };
        let (before, after) = (rust(&woven.without(&left_out)?)?, rust(&woven.weaving)?);
        let title: String =
            program.title.iter().map(|title| format!("\t{}", one_line(title))).collect();
        let lines =
            TextDiff::configure().algorithm(Algorithm::Patience).diff_lines(&before, &after);
        diff += &lines
            .unified_diff()
            .header(&format!("plain.rs{title}"), &format!("woven.rs{title}"))
            .to_string();
    }
    Ok(diff)
}
