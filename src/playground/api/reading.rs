//! The flags that say how to read a file, as the page sets them.

use crate::{ReadFlag, ReadOptions, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The value of each flag that is set, by its name.
#[derive(Default, Deserialize)]
pub(super) struct Reading(BTreeMap<String, String>);

#[derive(Serialize)]
pub(super) struct Flag {
    name: &'static str,
    help: &'static str,
    /// There are none if it takes any text.
    choices: Vec<&'static str>,
}

pub(super) fn flags() -> Vec<Flag> {
    let flag = |flag: ReadFlag| Flag {
        name: flag.name,
        help: flag.help,
        choices: flag.choices.iter().map(|choice| choice.name).collect(),
    };
    ReadOptions::flags().into_iter().map(flag).collect()
}

impl Reading {
    /// For the editor's text, which has been decoded already.
    pub(super) fn for_text(&self) -> Result<ReadOptions> {
        self.options_without("encoding")
    }

    /// For a file on its way to the editor. The format is that of the editor's text, which may be a conversion.
    pub(super) fn for_file(&self) -> Result<ReadOptions> {
        self.options_without("from")
    }

    /// The flag that is left out must still have a good value.
    fn options_without(&self, left_out: &str) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        for (name, value) in &self.0 {
            if name == left_out {
                ReadOptions::default().set(name, value)?;
            } else {
                options.set(name, value)?;
            }
        }
        Ok(options)
    }
}
