//! Whether a language is finite.
