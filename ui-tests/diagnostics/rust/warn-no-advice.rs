fn helper() {}
// against
pub fn deposit() {}
