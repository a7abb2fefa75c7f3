//! A real editor, set up with the manual's lines.

use crate::Desk;
use std::path::Path;
use std::{env, io};

#[test]
fn neovim_gets_a_diagnostic_a_hover_a_definition_and_a_lens() {
    let desk = Desk::with(&[
        ("1-shop.cfj", "class Item { int price() { 500 } }"),
        (
            "2-sale.cfj",
            "layer Sale { class Item { int price() { proceed() / 2 } } }\n/* 😀 */ with Sale new Item().price()",
        ),
        ("drive.lua", include_str!("neovim.lua")),
        ("init.lua", include_str!("../../../editors/neovim.lua")),
    ]);
    let bin = Path::new(env!("CARGO_BIN_EXE_weave")).parent().unwrap().to_owned();
    let path =
        env::join_paths([bin].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())));
    let chosen = env::var_os("NVIM_BIN");
    let mut neovim = desk.command(
        chosen.as_deref().unwrap_or("nvim".as_ref()),
        "--headless -i NONE -n -u init.lua -l drive.lua",
    );
    neovim.env("PATH", path.unwrap()).env("XDG_STATE_HOME", desk.path("state"));
    // A word on standard error itself is not captured by the test harness.
    let skip = |why| {
        io::Write::write_all(&mut io::stderr(), format!("skipped: {why}\n").as_bytes()).unwrap()
    };
    let version = desk
        .command(neovim.get_program(), "--clean --headless +echo(has('nvim-0.12')) +q")
        .output();
    if chosen.is_none() && !version.is_ok_and(|own| own.stderr.starts_with(b"1")) {
        return skip("no Neovim 0.12 or later is on the PATH, and NVIM_BIN names none");
    }
    let (status, said, errors) = crate::outcome(neovim.spawn().unwrap());
    assert_eq!(
        (status, said.as_str()),
        (
            0,
            "lens: call of `price`: static · around Sale.Item.price
hover: int Item.price()
colour: method
definition: 1-shop.cfj:1:17
the lens leads to: 2-sale.cfj:1:30
diagnostic: 3:11 `Item` has no method `prize`
fixed: new Item().price()
"
        ),
        "{errors}"
    );
}
