//! FIRST, FOLLOW and the LL(1) table.
