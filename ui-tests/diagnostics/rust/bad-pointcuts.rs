#[before(exection("*"))]
fn misspelt() {}

#[before(execution("crate::Vec<T>::push"))]
fn has_generics() {}

#[before(execution("crate::a**"))]
fn stars_in_a_segment() {}

#[before(public & async)]
fn one_ampersand() {}

#[before(cflow())]
fn empty_flow() {}

#[before()]
fn empty() {}
