#[before]
fn no_pointcut() {}

#[around(execution("*"))]
fn no_proceed() {}

#[around(execution("*"))]
fn keeps_its_argument<R>(amount: u64, proceed: impl FnOnce() -> R) -> R { proceed() }

#[around(execution("*"))]
fn shared<R>(proceed: impl Fn() -> R) -> R { proceed() }

#[before(execution("*"))]
fn proceeds(proceed: impl FnOnce()) {}

#[before(execution("*"))]
fn takes_by_value(amount: u64) {}

#[before(execution("*"))]
fn owns_the_site(site: Site) {}

#[before(execution("*"))]
fn has_a_pattern((a, b): &(u8, u8)) {}

#[after(execution("*"))]
fn returns() -> u8 { 1 }

#[after(execution("*"))]
async fn waits() {}

#[before(execution("*"))]
unsafe fn is_unsafe() {}

#[cfg(test)]
#[before(execution("*"))]
fn is_conditional() {}

#[before(execution("*"))]
#[after(execution("*"))]
fn twice() {}

mod inner {
    #[before(execution("*"))]
    fn nested() {}
}
