fn main() -> Result<(), weaver::BuildError> {
    weaver::BuildScript::new(["src/rules.aml", "src/audit.aml"]).write("rules.rs")
}
