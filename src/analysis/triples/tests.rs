//! The grammar is held to the runs of the PDA.
