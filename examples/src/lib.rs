//! Example programs, embedded in a Rust crate. Each module has `run(input, output)`.

/// A search for primes, under a profiler.
pub mod profiler {
    weave_macros::include_woven!("pascal/profiler/primes.apas", "pascal/profiler/profiler.apas");
}

/// The same search with its aspect left out.
pub mod primes {
    weave_macros::include_woven!("pascal/profiler/primes.apas");
}

/// A policy that vetoes what plug-ins may not do.
pub mod veto {
    weave_macros::include_woven!("ptolemy/veto/files.ptol", "ptolemy/veto/policy.ptol");
}

/// A report with layers that depend on each other.
pub mod report {
    weave_macros::include_woven!("contextfj/report/report.cfj", "contextfj/report/views.cfj");
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_layer_is_active_around_a_closure() -> Result<(), weave_runtime::Error> {
        mod shop {
            weave_macros::contextfj! {
                class Item { int cents; int price() { cents } }
                layer Sale { class Item { int price() { proceed() / 2 } } }
                export Item, Sale;
            }
        }

        let mut shop = shop::Program::new(std::io::empty(), std::io::sink())?;
        let item = shop::Item::new(&mut shop, 500)?;
        assert_eq!(shop.with_sale(|shop| item.price(shop))?, 250);
        Ok(())
    }

    #[test]
    fn the_object_languages_embed_too() {
        let (mut vetoed, mut reported) = (Vec::new(), Vec::new());
        super::veto::run(std::io::empty(), &mut vetoed).unwrap();
        super::report::run(std::io::empty(), &mut reported).unwrap();
        assert_eq!(vetoed, include_bytes!("../ptolemy/veto/result"));
        assert_eq!(reported, include_bytes!("../contextfj/report/result"));
    }

    #[test]
    fn an_aspect_can_be_woven_in_or_left_out() {
        let (mut profiled, mut plain) = (Vec::new(), Vec::new());
        super::profiler::run(std::io::empty(), &mut profiled).unwrap();
        super::primes::run(std::io::empty(), &mut plain).unwrap();

        let expected = include_str!("../pascal/profiler/result");
        assert_eq!(String::from_utf8(profiled).unwrap(), expected);
        let without_counts = expected.lines().filter(|line| !line.starts_with("count_"));
        assert!(String::from_utf8(plain).unwrap().lines().eq(without_counts));
    }
}
