fn main() -> Result<(), weaver::BuildError> {
    for extension in &["apas", "tiny", "aml", "ptol", "cfj"] {
        weaver::BuildScript::new([format!("../programs/guest.{}", extension)])
            .write(format!("{}.rs", extension))?;
    }
    Ok(())
}
