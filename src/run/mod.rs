//! Membership: whether an item accepts a word, and how.

pub(crate) mod tm;
