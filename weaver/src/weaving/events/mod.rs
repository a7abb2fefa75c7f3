//! Handlers that objects bring with them when they are registered, as Ptolemy has them.
//!
//! [`registration`] finds which objects can be registered at each event, and [`routes`] gives the
//! event direct calls or a table. [`state`] writes the code that registers, [`announcing`] the code
//! that runs a chain, and [`flow`] what `cflow` needs.

pub mod announcing;
pub mod flow;
pub mod registration;
pub mod routes;
pub mod state;
