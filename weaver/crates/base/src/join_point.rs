//! The kinds of join point and of advice, in all languages.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum JoinPointKind {
    Read,
    Assignment,
    Division,
    Event,
    Call,
    Entry,
    /// Of a function of ordinary Rust.
    Execution,
}

/// When advice runs, relative to its join point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Time {
    Before,
    Around,
    After,
    /// While a panic leaves the join point. Only ordinary Rust has this.
    OnPanic,
}

impl Time {
    pub fn name(self) -> &'static str {
        match self {
            Time::Before => "before",
            Time::Around => "around",
            Time::After => "after",
            Time::OnPanic => "on_panic",
        }
    }
}

impl JoinPointKind {
    pub fn name(self) -> &'static str {
        match self {
            JoinPointKind::Read => "read",
            JoinPointKind::Assignment => "assignment",
            JoinPointKind::Division => "division",
            JoinPointKind::Event => "event",
            JoinPointKind::Call => "call",
            JoinPointKind::Entry => "entry",
            JoinPointKind::Execution => "execution",
        }
    }

    /// A join point of this kind in a sentence, as in "read of `x`".
    pub fn describe(self, name: &str) -> String {
        match self {
            JoinPointKind::Read => format!("read of `{name}`"),
            JoinPointKind::Assignment => format!("assignment to `{name}`"),
            JoinPointKind::Division => "division".to_owned(),
            JoinPointKind::Event => format!("event `{name}`"),
            JoinPointKind::Call => format!("call of `{name}`"),
            JoinPointKind::Entry => format!("entry of `{name}`"),
            JoinPointKind::Execution => format!("execution of `{name}`"),
        }
    }
}
