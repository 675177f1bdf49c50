//! Course notation: rules or moves with no block around them, as people type them for a course's programs.
//!
//! There is no standard, so the reader tries several *ways* to read the whole file, and keeps the least odd.
//!
//! - Given a way, reading is mechanical and guesses nothing.
//! - Whatever is odd in the result has a cost, and so has a way that is unusual.
//! - The cheapest reading wins, and its oddities are the diagnostics. So each guess is told, and so is
//!   each sign that the guess was wrong.
//!
//! `search` does that twice: for the shape of the lines (`survey`), and then for the marks in a
//! grammar's bodies (`grammar::body::Style`). `lists` gives keys to a machine's bare lists by least cost too.
//!
//! | To add | Edit |
//! |---|---|
//! | a spelling, a key, or an order of a move's fields | `vocabulary` |
//! | a message, or a piece of evidence | a row of `oddities`, and the place that finds it |
//! | a habit in bodies | a field of `Style`, and the oddity that suggests it, as in `grammar::punctuation` |

mod clean;
mod grammar;
mod header;
mod layout;
mod line;
mod lists;
mod loose;
mod machine;
mod moves;
mod names;
mod oddities;
mod page;
mod read;
mod search;
mod sheet;
mod survey;
mod table;
mod vocabulary;
mod write;

pub(super) use header::{Declaration, declaration, is_own_line};
pub(crate) use oddities::doubts_skipping;
pub(super) use page::has_bullets;
pub(super) use read::read;
pub(super) use vocabulary::Key;
pub(super) use write::write;
