//! The `autoc` command.

fn main() {}
