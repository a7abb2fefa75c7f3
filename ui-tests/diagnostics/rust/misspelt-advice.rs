#[befor(execution("deposit"))]
fn first() {}

#[instead(public && !async)]
fn second() {}

#[cfg_attr(test, after(execution("deposit")))]
fn third() {}
