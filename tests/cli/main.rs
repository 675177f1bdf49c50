//! The `autoc` binary, as a user runs it.

mod authoring;
mod check;
mod compile;
mod converting;
mod docs;
mod formats;
mod grading;
mod machines;
mod pictures;
mod running;
mod solutions;
mod support;
mod tables;
