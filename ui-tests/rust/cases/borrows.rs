use crate::support::{block_on, note};
use std::cell::RefCell;
use std::pin::Pin;

struct Shelf {
    items: Vec<String>,
}

impl Shelf {
    fn last(&mut self) -> &mut String {
        self.items.last_mut().unwrap()
    }

    fn at(&mut self, kept: usize) -> Option<&mut String> {
        self.items.get_mut(kept)
    }

    fn each(&mut self) -> std::slice::IterMut<'_, String> {
        self.items.iter_mut()
    }

    fn pinned(self: Pin<&mut Self>) -> &mut Vec<String> {
        &mut self.get_mut().items
    }

    async fn soon(&mut self, kept: usize) -> &mut String {
        &mut self.items[kept]
    }
}

fn longer<'a>(value: &'a mut [u8], other: &'a mut [u8], kept: String) -> &'a mut [u8] {
    if value.len() > other.len() + kept.len() { value } else { other }
}

fn temporary_at_the_end(cell: RefCell<Vec<u8>>) -> usize {
    cell.borrow().len()
}

pub fn run() {
    let mut shelf = Shelf { items: vec!["a".into(), "b".into()] };
    shelf.last().push('1');
    shelf.at(0).unwrap().push('2');
    shelf.each().for_each(|item| item.push('3'));
    Pin::new(&mut shelf).pinned().push("c".into());
    block_on(shelf.soon(2)).push('4');
    note(shelf.items);
    note((
        longer(&mut [1], &mut [2, 3], String::new()),
        temporary_at_the_end(RefCell::new(vec![1])),
    ));
}
