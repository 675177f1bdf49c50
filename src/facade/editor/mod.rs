//! What an editor asks of a text while it is being typed: its problems, the meaning of its names, and changes to it.
//!
//! A [`Buffer`] is one version of a text. Every place is a byte offset into [`Buffer::text`], and any offset is safe to
//! ask about. A text in any format has [problems](Buffer::problems); the rest is for `.auto`.
//!
//! ```
//! use autoc::Session;
//! use autoc::editor::Buffer;
//!
//! let session = Session::default();
//! let buffer = Buffer::new("g.auto", "grammar G { S -> a S | Rest; Rest -> b }");
//! assert!(buffer.problems(&session)?.is_empty());
//!
//! let at = buffer.text().find("Rest").unwrap();
//! let edits = buffer.rename(&session, at, "the rest")?;
//! assert_eq!(buffer.edited(&edits), "grammar G { S -> a S | <the rest>; <the rest> -> b }");
//! # Ok::<(), autoc::Error>(())
//! ```

mod apply;
mod buffer;
mod complete;
mod edit;
mod hover;
mod index;
mod library;
mod markdown;
mod navigate;
mod problems;
mod rename;
mod symbols;

pub use buffer::Buffer;
pub use complete::Completion;
pub use edit::{Action, Change, Edit};
pub use index::Class;
pub use navigate::Heading;
pub use problems::Problem;
