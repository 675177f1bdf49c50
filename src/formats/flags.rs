//! [`ReadOptions`] by name and as text, for front ends that list them or take them from a user.

use super::{Dialect, Format, Notation, ReadOptions};
use crate::diagnostics::{Error, Result};
use crate::ir::Acceptance;
use encoding_rs::Encoding;

/// One of the [`ReadOptions`], as a user sets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadFlag {
    /// Its name, without dashes.
    pub name: &'static str,
    /// What a usage line calls its value.
    pub value_name: &'static str,
    /// What it is for, in a line.
    pub help: &'static str,
    /// The values that it takes, or none if they are too many to list.
    pub choices: Vec<Choice>,
    /// What to try, for a flag that has no choices and yet refuses some values.
    pub advice: Option<&'static str>,
    /// Gives nothing if the value is refused.
    set: fn(&mut ReadOptions, &str) -> Option<()>,
}

/// A value of a [`ReadFlag`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The value.
    pub name: &'static str,
    /// Its other spellings.
    pub aliases: &'static [&'static str],
    /// What it means, unless the name says.
    pub help: Option<&'static str>,
}

const NOTATIONS: [(Notation, &str, &str); 3] = [
    (
        Notation::Compact,
        "compact",
        "A character is a symbol: S->aSb|ab",
    ),
    (
        Notation::Spaced,
        "spaced",
        "A word is a symbol: Sum -> Sum + id | id",
    ),
    (
        Notation::Bnf,
        "bnf",
        "Only names in angle brackets are nonterminals",
    ),
];

impl ReadOptions {
    /// Every option that [`ReadOptions::set`] takes.
    pub fn flags() -> Vec<ReadFlag> {
        let formats = Format::all().filter(|format| format.is_readable());
        let choice = |name, aliases, help| Choice {
            name,
            aliases,
            help,
        };
        vec![
            ReadFlag {
                name: "from",
                value_name: "FORMAT",
                help: "The input's format [default: detected from the content]",
                choices: formats
                    .map(|format| choice(format.name(), format.aliases(), None))
                    .collect(),
                advice: None,
                set: |options, value| {
                    options.from =
                        Some(Format::named(value).filter(|format| format.is_readable())?);
                    Some(())
                },
            },
            ReadFlag {
                name: "encoding",
                value_name: "NAME",
                help: "The input's encoding, such as utf-8, utf-16le, gbk or windows-1252 [default: detected]",
                choices: Vec::new(),
                advice: Some(
                    "try utf-8, utf-16le, utf-16be, gbk, big5, shift_jis, euc-kr or windows-1252",
                ),
                set: |options, value| {
                    options.encoding = Some(encoding_named(value)?);
                    Some(())
                },
            },
            ReadFlag {
                name: "start",
                value_name: "RULE",
                help: "The rule, or the state, to start from [default: the file's own]",
                choices: Vec::new(),
                advice: None,
                set: |options, value| {
                    options.start = Some(value.to_owned());
                    Some(())
                },
            },
            ReadFlag {
                name: "notation",
                value_name: "STYLE",
                help: "How course notation divides a body into symbols [default: detected]",
                choices: NOTATIONS
                    .map(|(_, name, help)| choice(name, &[], Some(help)))
                    .into(),
                advice: None,
                set: |options, value| {
                    options.notation = Some(NOTATIONS.iter().find(|row| row.1 == value)?.0);
                    Some(())
                },
            },
            ReadFlag {
                name: "dialect",
                value_name: "NAME",
                help: "Which EBNF the input is in [default: detected]",
                choices: Dialect::ALL.map(|it| choice(it.name(), &[], None)).into(),
                advice: None,
                set: |options, value| {
                    options.dialect = Some(Dialect::ALL.into_iter().find(|it| it.name() == value)?);
                    Some(())
                },
            },
            ReadFlag {
                name: "epsilon",
                value_name: "SYMBOL",
                help: "The symbol that stands for the empty word in course notation or JFLAP, or `none`",
                choices: Vec::new(),
                advice: None,
                set: |options, value| {
                    options.epsilon = Some(value.to_owned());
                    Some(())
                },
            },
            ReadFlag {
                name: "accept",
                value_name: "MODE",
                help: "How a PDA in course notation or JFLAP accepts [default: final-state if it has one]",
                choices: Acceptance::ALL
                    .map(|mode| choice(mode.name(), &[], None))
                    .into(),
                advice: None,
                set: |options, value| {
                    options.accept = Some(Acceptance::named(value)?);
                    Some(())
                },
            },
            ReadFlag {
                name: "blank",
                value_name: "SYMBOL",
                help: "The symbol that stands for the blank in a Turing machine whose file does not declare one, or `none`",
                choices: Vec::new(),
                advice: None,
                set: |options, value| {
                    options.blank = Some(value.to_owned());
                    Some(())
                },
            },
        ]
    }

    /// Does what `--NAME=VALUE` does on the command line.
    ///
    /// ```
    /// let mut options = autoc::ReadOptions::default();
    /// options.set("from", "jff")?;
    /// options.set("encoding", "gbk")?;
    /// assert_eq!(options.from, Some(autoc::Format::Jflap));
    /// assert!(options.set("from", "svg").is_err());
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such option, or it does not take that value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let Some(flag) = Self::flags().into_iter().find(|flag| flag.name == name) else {
            return Err(Error::new(format!("unexpected argument '--{name}' found")));
        };
        let usage = format!("'--{name} <{}>'", flag.value_name);
        if value.is_empty() && flag.advice.is_none() {
            return Err(Error::new(format!(
                "a value is required for {usage} but none was supplied"
            )));
        }
        (flag.set)(self, value).ok_or_else(|| {
            let advice = flag
                .advice
                .map(|advice| format!(": {advice}"))
                .unwrap_or_default();
            Error::new(format!("invalid value '{value}' for {usage}{advice}"))
        })
    }
}

fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let label = label.to_lowercase();
    let label = match label.as_str() {
        "latin-1" => "latin1",
        "cp936" => "gbk",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}
