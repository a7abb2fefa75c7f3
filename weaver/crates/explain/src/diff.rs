//! The weaving as a diff.

use super::model::Model;
use similar::{Algorithm, TextDiff};
use weave_base::Error;
use weave_base::diagnostic::wording::one_line;
use weave_plan::Change;

/// A unified diff from each program without the selected advice to the woven program.
pub fn write(model: &Model<'_>) -> Result<String, Error> {
    let mut diff = String::new();
    for (index, program) in model.programs.iter().enumerate() {
        let selected =
            model.advice.iter().filter(|advice| advice.program == index && advice.is_selected);
        let left_out = selected.flat_map(|advice| advice.copies.clone()).collect();
        let title: String =
            program.title.iter().map(|title| format!("\t{}", one_line(title))).collect();
        for Change { names: [old, new], texts: [before, after] } in
            program.woven.changes(&left_out)?
        {
            let lines =
                TextDiff::configure().algorithm(Algorithm::Patience).diff_lines(&before, &after);
            diff += &lines.unified_diff().header(&(old + &title), &(new + &title)).to_string();
        }
    }
    Ok(diff)
}
