//! AspectML's stack, in a program that never keeps one.

/// Frames, newest first. Each lives in the call that it stands for.
#[derive(Clone)]
pub enum Frames<'a, Frame> {
    /// No call is under way.
    Empty,
    /// A frame, and those of its callers.
    Push(Frame, &'a Frames<'a, Frame>),
}

impl<'a, Frame> Frames<'a, Frame> {
    /// The newest frame and its callers, for a `match`.
    #[inline(always)]
    pub fn split(&self) -> Option<(&Frame, &'a Self)> {
        match self {
            Frames::Empty => None,
            Frames::Push(frame, callers) => Some((frame, callers)),
        }
    }
}
