//! The model announces its changes. A handler has Rust redraw, once for a whole group of them.

use model::{Note, Program};
use std::io::{self, Write, empty, sink};
use weave_runtime::Failure;

mod model {
    weave_macros::ptolemy! {
        extern void redraw(Note note);

        void evtype Changed { Note note; }
        void evtype Grouped { Note note; }

        class Note {
            String title; String text;
            void rename(String name) { Note note = this; event Changed { title = name; } }
            void append(String more) { Note note = this; event Changed { text = text + more; } }
            void finish() { Note note = this; event Grouped { append("."); rename(title + " (done)") } }
        }

        class View {
            void update(thunk void change, Note note) { invoke(change); redraw(note) }
            when Grouped || Changed && !cflow(Grouped) do update;
        }

        export Note;
        register(new View());
        return;
    }
}

struct Screen<W>(W);

impl<W: Write> model::Host for Screen<W> {
    type Error = io::Error;

    fn redraw(&mut self, note: Option<&Note>) -> io::Result<()> {
        note.map_or(Ok(()), |note| writeln!(self.0, "[{}] {}", note.title(), note.text()))
    }
}

fn edit(screen: impl Write) -> Result<(), Failure<io::Error>> {
    let mut editor = Program::new(Screen(screen), empty(), sink())?;
    let note = Note::new(&mut editor, "Shopping", "")?;
    note.append(&mut editor, "Eggs")?;
    note.append(&mut editor, ", flour")?;
    note.finish(&mut editor)
}

fn main() -> Result<(), Failure<io::Error>> {
    edit(io::stdout())
}

#[test]
fn a_group_of_changes_is_drawn_once() {
    let mut screen = Vec::new();
    edit(&mut screen).unwrap();
    let drawn = "[Shopping] Eggs\n[Shopping] Eggs, flour\n[Shopping (done)] Eggs, flour.\n";
    assert_eq!(String::from_utf8(screen).unwrap(), drawn);
}

#[test]
fn the_error_of_a_full_screen_comes_back() {
    let failure = edit(&mut [0; 20][..]).unwrap_err();
    assert!(matches!(failure, Failure::Host(error) if error.kind() == io::ErrorKind::WriteZero));
}
