//! The pooled cells, against a model that counts its drops. CI also runs these under valgrind.

use std::rc::Rc;
use weave_runtime::{List, Pool, Shared};

/// Runs `test` with a token to put in cells, none of whose clones may be left at the end.
fn with_token(test: impl FnOnce(&Rc<()>)) {
    let token = Rc::new(());
    test(&token);
    drop(Pool);
    assert_eq!(Rc::strong_count(&token), 1);
}

#[test]
fn a_cell_of_any_layout_keeps_its_value_until_its_last_owner_goes() {
    #[derive(Clone, PartialEq, Debug)]
    #[repr(align(64))]
    struct Aligned(u8);

    fn check<T: Clone + PartialEq + std::fmt::Debug + 'static>(value: T) {
        let first = Shared::new(value.clone());
        let (second, third) = (first.clone(), first.clone());
        assert_eq!(first.take(), value);
        drop(second);
        let neighbour = Shared::new(value.clone());
        assert_eq!(std::ptr::from_ref::<T>(&third).addr() % align_of::<T>(), 0);
        assert_eq!((third.take(), &*neighbour), (value.clone(), &value));
    }

    with_token(|token| {
        check(());
        check(7u8);
        check(Aligned(7));
        check((token.clone(), [7u64; 21]));
        check((token.clone(), [7u64; 22]));
    });
}

#[test]
fn a_freed_block_is_the_next_of_its_size() {
    let address = |cell: Shared<u64>| std::ptr::from_ref::<u64>(&cell).addr();
    let first = address(Shared::new(1));
    let _other_size = Shared::new((1u64, 2u64));
    assert_eq!(address(Shared::new(2)), first);
}

#[test]
fn lists_do_what_vectors_do_however_their_cells_are_shared() {
    with_token(|token| {
        let mut lists = vec![(List::NIL, Vec::new())];
        let mut seed = 1usize;
        for step in 0..3000 {
            let mut below = |count: usize| {
                seed = seed * 75 % 65537;
                seed % count
            };
            let mut pick = || match (below(lists.len()), below(2)) {
                (at @ 1.., 0) => lists.swap_remove(at),
                (at, _) => lists[at].clone(),
            };
            let ((a, mut x), (b, y)) = (pick(), pick());
            let made = match below(5) {
                0 if x.len() + y.len() < 40 => (a.followed_by(b), [x, y].concat()),
                1 if x.len() + y.len() < 40 => {
                    (a.reversed_onto(b), x.into_iter().rev().chain(y).collect())
                }
                2 if !x.is_empty() => (a.uncons().1, x.split_off(1)),
                _ => (List::cons((step, token.clone()), a), [vec![step], x].concat()),
            };
            lists.extend([made.clone(), made]);
            lists.truncate(12);
            for (list, model) in &lists {
                assert!(list.iter().map(|(step, _)| step).eq(model));
            }
        }
    });
}

#[test]
fn deep_data_is_freed_on_a_small_stack() {
    #[allow(dead_code)]
    enum Tree {
        Leaf(Rc<()>),
        Boxed(Shared<(Tree, Tree)>),
        Listed(List<Tree>),
    }

    let build_and_drop = || {
        with_token(|token| {
            let leaf = || Tree::Leaf(token.clone());
            drop((0..30_000).fold(leaf(), |tree, depth| match depth / 1000 % 2 {
                0 => Tree::Boxed(Shared::new((tree, leaf()))),
                _ => Tree::Listed(List::from([leaf(), tree])),
            }));
        })
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(build_and_drop)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_thread_gives_back_its_pool_as_it_ends() {
    // Only valgrind can see a block that is left.
    let length = std::thread::spawn(|| List::from([1, 2, 3]).size()).join().unwrap();
    assert_eq!(length, 3);
}
