//! The triple construction: the summaries of a PDA, as a grammar.
