//! First-class advice, as AspectML has it.
//!
//! Two analyses say what each `>>` can install, and on which pairs: [`naming`] finds exactly that
//! where it is evident, and [`reach`] bounds it everywhere. [`routes`] then gives each pair direct
//! calls or a table, and [`entries`] and [`installations`] write the code.

mod entries;
mod installations;
mod naming;
mod reach;
mod routes;

pub use reach::Targets;
pub use routes::PairRoutes;
