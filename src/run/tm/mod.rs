//! Running Turing machines.
