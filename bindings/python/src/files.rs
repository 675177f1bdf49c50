//! The files that other files name, and those of a class.

use autoc::{Error, Files, Limits, Result};
use pyo3::prelude::*;
use std::io;
use std::path::Path;

#[derive(Debug)]
pub(crate) struct Disk;

impl Files for Disk {
    fn read(&self, path: &str, from: &str, limits: &Limits) -> Result<(String, Vec<u8>)> {
        let path = Path::new(from).with_file_name(path);
        let whole = path.canonicalize().map_err(unreadable(&path))?;
        Ok((whole.display().to_string(), content(&whole, limits)?))
    }
}

/// Only a plain file is read: a pipe or a device could keep us waiting for ever.
pub(crate) fn content(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let metadata = path.metadata().map_err(unreadable(path))?;
    if !metadata.is_file() {
        return Err(unreadable(path)(io::Error::other("it is not a plain file")));
    }
    limits.check_file_size(&path.display().to_string(), metadata.len())?;
    std::fs::read(path).map_err(unreadable(path))
}

/// The size of the largest file that is read under `limits`.
#[pyfunction]
pub(crate) fn most_bytes(limits: crate::work::Limits) -> usize {
    limits.session().limits().max_file_size
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(format!("cannot read {}: {error}", path.display()))
}
