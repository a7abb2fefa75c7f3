//! Method calls, and the layers that refine them, as ContextFJ has them.
//!
//! [`lookup`] finds the method for each known sequence of layers, and [`budget`] bounds the copies
//! that this takes. [`dispatch`] writes the calls, [`sequences`] the code for layers that are known
//! only at run time, and [`reasons`] what the plan says of it all.

pub mod budget;
pub mod dispatch;
pub mod lookup;
mod reasons;
pub mod sequences;
