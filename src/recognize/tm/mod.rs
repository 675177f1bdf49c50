//! Running Turing machines.
//!
//! Make one [`Simulator`] for a machine and call [`Simulator::run`] for each input. The [`Run`] has
//! the ending, the last configuration, a trace on request, and all of those as text and as JSON.

mod endless;
mod engine;
mod leap;
mod meter;
mod program;
mod search;
mod show;
mod simulator;
mod step_table;
mod stretch;
mod tape;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use endless::Proof;
pub(crate) use simulator::{Ending, Run, Simulator};
pub(crate) use trace::Frame;
