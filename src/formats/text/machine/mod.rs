//! From a sheet of moves to a finite automaton, a PDA or a Turing machine.

mod build;
mod pda;
mod states;
mod tm;

pub(super) use build::build;
