//! The corners of the runtime that whole programs reach only with difficulty.

use std::io::{self, Read, Write};
use std::rc::Rc;
use weave_runtime::{on_deep_stack, ErrorKind, Io, Outcome, Stack, Table};

fn integers(input: impl Read + Send) -> Vec<i64> {
    let io = Io::new(input, io::sink());
    std::iter::from_fn(|| io.next_int().unwrap()).collect()
}

#[test]
fn only_whole_decimal_words_are_integers() {
    assert_eq!(integers(&b" 1\r\n-2\t03"[..]), [1, -2, 3]);
    for word in ["+1", "-", "1x", "--1", "1-", "1.5", "-9223372036854775809", "é"] {
        assert_eq!(integers(format!("7 {word} 8").as_bytes()), [7], "{word}");
    }
}

#[test]
fn an_integer_may_arrive_in_pieces() {
    assert_eq!(integers(b"-".chain(&b"12"[..]).chain(&b"3 4"[..])), [-123, 4]);
}

struct Failing(io::ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failed_flush_is_reported_unless_the_program_failed_first() {
    let finish = |cause, outcome| {
        let io = Io::new(io::empty(), Failing(cause));
        write!(io, "buffered").unwrap();
        io.finish(outcome).unwrap_err().kind()
    };
    assert_eq!(finish(io::ErrorKind::BrokenPipe, Ok(())), ErrorKind::OutputClosed);
    assert_eq!(finish(io::ErrorKind::StorageFull, Ok(())), ErrorKind::System);
    let overflow = weave_runtime::neg(i64::MIN, "here").map(drop);
    assert_eq!(finish(io::ErrorKind::StorageFull, overflow), ErrorKind::Overflow);
}

#[test]
fn the_stack_check_stops_recursion_and_a_panic_is_a_bug() {
    fn descend(stack: Stack) -> Outcome<u64> {
        stack.check("here")?;
        Ok(std::hint::black_box(descend(stack)?) + 1)
    }
    assert_eq!(on_deep_stack(1, descend).unwrap_err().to_string(), "StackOverflow at here");
    assert_eq!(on_deep_stack::<()>(1, |_| panic!()).unwrap_err().kind(), ErrorKind::Bug);
}

#[test]
fn a_table_is_copied_only_while_a_chain_has_it() {
    let mut table = Table::default();
    let [a, b] = [Rc::new('a'), Rc::new('b')];
    let address = |table: &Table<Rc<char>>| Rc::as_ptr(&table.snapshot());
    let first = address(&table);
    table.push(a.clone());
    table.push(b.clone());
    table.push(a.clone());
    assert_eq!(address(&table), first);

    let chain = table.snapshot();
    table.remove(&Rc::new('a'));
    assert_eq!(address(&table), first);
    table.remove(&a);
    assert_eq!((chain.len(), &table.snapshot()[..]), (3, &[b][..]));
}
