//! A shop's till: it sells a few baskets, and keeps a journal.

mod api {
    use crate::journal::Journal;
    use crate::stock::Stock;
    use std::io;

    pub fn sell(
        stock: &mut Stock,
        journal: &mut Journal,
        basket: &[(&str, u32)],
    ) -> io::Result<()> {
        for &(item, amount) in basket {
            stock.take(item, amount);
        }
        journal.append(format!("sold {basket:?}"))
    }
}

mod stock {
    use std::collections::BTreeMap;

    #[derive(Debug, Default)]
    pub struct Stock(BTreeMap<String, u32>);

    impl Stock {
        pub fn put(&mut self, item: &str, amount: u32) {
            *self.level(item) += amount;
        }

        pub fn take(&mut self, item: &str, amount: u32) {
            let level = self.level(item);
            *level = level.saturating_sub(amount);
        }

        fn level(&mut self, item: &str) -> &mut u32 {
            self.0.entry(item.to_owned()).or_default()
        }
    }
}

mod journal {
    use std::io::{self, Write};

    pub struct Journal(pub io::Stdout);

    impl Journal {
        pub fn append(&mut self, entry: String) -> io::Result<()> {
            writeln!(self.0, "{entry}")
        }
    }
}

fn main() -> std::io::Result<()> {
    let mut stock = stock::Stock::default();
    let mut journal = journal::Journal(std::io::stdout());
    stock.put("tea", 9);
    stock.put("jam", 4);
    api::sell(&mut stock, &mut journal, &[("tea", 2), ("jam", 1)])?;
    api::sell(&mut stock, &mut journal, &[("tea", 3)])
}
