//! Reading a TOML file, so that each mistake is shown in its place.

use crate::report::{Failure, Quotation};
use std::path::Path;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};
use weave_base::diagnostic::wording::list;
use weaver::Diagnostic;
use weaver::rust::Quoted;

pub type Key<'a> = Spanned<DeString<'a>>;
pub type Value<'a> = Spanned<DeValue<'a>>;

pub struct TomlFile(pub Quotation);

impl TomlFile {
    pub fn new(path: &Path, text: &str) -> TomlFile {
        TomlFile(Quotation::of_file(path, text))
    }

    pub fn parse(&self) -> Result<DeTable<'_>, Failure> {
        DeTable::parse(&self.0.text).map(Spanned::into_inner).map_err(|error| {
            let place = self.0.at(error.span().unwrap_or_default());
            place.reject(Diagnostic::error("syntax", error.message().trim(), place.span()))
        })
    }

    pub fn table<'a, 'b>(
        &self,
        key: &Key<'_>,
        value: &'a Value<'b>,
    ) -> Result<&'a DeTable<'b>, Failure> {
        value.get_ref().as_table().ok_or_else(|| self.mistyped(key, value, "a table"))
    }

    /// `wanted` says what the value must be.
    pub fn string(
        &self,
        key: &Key<'_>,
        value: &Value<'_>,
        wanted: &str,
    ) -> Result<Quoted, Failure> {
        let text = value.get_ref().as_str().ok_or_else(|| self.mistyped(key, value, wanted))?;
        Ok((text.into(), value.span()))
    }

    pub fn strings(&self, key: &Key<'_>, value: &Value<'_>) -> Result<Vec<Quoted>, Failure> {
        let wanted = "a list of strings";
        self.array(key, value, wanted)?.iter().map(|own| self.string(key, own, wanted)).collect()
    }

    pub fn array<'a, 'b>(
        &self,
        key: &Key<'_>,
        value: &'a Value<'b>,
        wanted: &str,
    ) -> Result<&'a [Value<'b>], Failure> {
        Ok(value.get_ref().as_array().ok_or_else(|| self.mistyped(key, value, wanted))?)
    }

    /// The failure for a key that is none of those that `table` can have.
    pub fn unknown(&self, table: &str, key: &Key<'_>, known: &[&str]) -> Failure {
        let (place, name) = (self.0.at(key.span()), key.get_ref());
        let keys = list(&Vec::from_iter(known.iter().map(|own| format!("`{own}`"))), "and");
        place.reject(
            Diagnostic::error(
                "unknown-name",
                format!("`{table}` has no key `{name}`"),
                place.span(),
            )
            .suggest(name, known.iter().copied())
            .note(format!("its keys are {keys}")),
        )
    }

    fn mistyped(&self, key: &Key<'_>, value: &Value<'_>, wanted: &str) -> Failure {
        let (place, message) =
            (self.0.at(value.span()), format!("`{}` must be {wanted}", key.get_ref()));
        place.reject(Diagnostic::error("type-mismatch", message, place.span()))
    }
}
