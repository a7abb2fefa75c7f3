#[pointcut(public && visible)]
fn exported() {}

#[pointcut(!exported)]
fn visible() {}

#[pointcut(async)]
fn exported() {}

#[pointcut(async)]
fn public() {}

#[pointcut(async)]
fn waiting(site: &Site) {}

#[before(wating)]
fn misspelt() {}

#[befor(waiting)]
fn lost() {}
