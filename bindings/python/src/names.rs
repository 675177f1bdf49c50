//! The facade's enums and options by name, with errors that list the names.

use autoc::{Diagnostic, Error, Format, ReadOptions, Result, TableMethod};
use pyo3::prelude::*;

fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let known = Vec::from_iter(known);
    let fault = Diagnostic::error(format!("there is no {what} `{name}`"));
    let fault = fault.suggest(name, known.iter().copied());
    fault
        .help(format!("use one of {}", known.join(", ")))
        .into()
}

pub(crate) fn format(name: &str) -> Result<Format> {
    Format::named(name).ok_or_else(|| unknown("format", name, Format::all().map(Format::name)))
}

/// The format that a file's ending stands for.
#[pyfunction]
pub(crate) fn format_for_ending(ending: &str) -> Option<&'static str> {
    Format::for_ending(ending).map(Format::name)
}

pub(crate) fn table_method(name: &str) -> Result<TableMethod> {
    let known = || TableMethod::all().map(TableMethod::name);
    TableMethod::named(name).ok_or_else(|| unknown("method", name, known()))
}

/// `from` is a keyword of Python, where that option is called `format`.
pub(crate) fn read_options(given: &[(String, String)]) -> Result<ReadOptions> {
    let flags = ReadOptions::flags();
    let keyword = |flag| if flag == "from" { "format" } else { flag };
    let mut options = ReadOptions::default();
    for (name, value) in given {
        let known = flags.iter().map(|flag| keyword(flag.name));
        let flag = flags.iter().find(|flag| keyword(flag.name) == name);
        let flag = flag.ok_or_else(|| unknown("option", name, known))?;
        options.set(flag.name, value).map_err(|_| {
            let fault = Diagnostic::error(format!("`{name}` cannot be `{value}`"));
            let choices = Vec::from_iter(flag.choices.iter().map(|choice| choice.name));
            match flag.advice {
                Some(advice) => fault.help(advice),
                None if choices.is_empty() => fault,
                None => fault.help(format!("use one of {}", choices.join(", "))),
            }
        })?;
    }
    Ok(options)
}
