//! `autoc._core`: the facade, as Python can call it.
//!
//! It is private to the package beside it, which holds the public API. Results cross as the JSON and the text that
//! the command prints.

mod document;
mod files;
mod grading;
mod names;
mod running;
mod work;

use pyo3::prelude::*;

#[pymodule(name = "_core")]
mod extension {
    use super::*;
    use std::ffi::OsString;
    use std::io::Write;

    #[pymodule_export]
    use super::{
        document::Document,
        files::most_bytes,
        grading::grade,
        names::format_for_ending,
        running::{Recognizer, Words, draw_tree},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `autoc` command, and gives its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = autoc::run_command_line_with(arguments);
            // Only a program's own `main` flushes this by itself.
            let _ = std::io::stdout().flush();
            status
        })
    }
}
