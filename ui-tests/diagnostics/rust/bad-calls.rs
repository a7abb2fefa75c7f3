#[before(call("<Account as Display>::fmt"))]
fn one_impl() {}

#[before(within("crate::view::**") && !call("crate::model::**"))]
fn unbounded() {}
