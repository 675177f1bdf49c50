//! The words of a text with the place that each has in the syntax, for an editor.
