//! From bytes to a document: decoding, detection, and the format's reader.

use super::{Format, ReadOptions, decode, detect, nltk, scope, text};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result, Source};
use crate::document::Document;
use crate::ir::Item;
use crate::limits::Budget;
use std::path::Path;

impl Document {
    /// Reads any [`Format`] that is readable, in any common encoding.
    /// The content tells which; `name` is what diagnostics call the file.
    ///
    /// ```
    /// let document = autoc::Document::read("toy.cfg", b"S -> 'a' S 'b' |")?;
    /// assert_eq!(document.items()[0].kind(), autoc::Kind::Grammar);
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn read(name: &str, bytes: &[u8]) -> Result<Document> {
        read(
            name,
            bytes.to_vec(),
            &ReadOptions::default(),
            &Budget::default(),
        )
    }
}

pub(crate) fn read(
    name: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Document> {
    if bytes.len() > budget.limits().max_file_size {
        return Err(budget.exceeded(Limit::FileSize));
    }
    let decoded = decode::decode(name, bytes, options.encoding)?;
    let read =
        read_source(&decode::unfenced(&decoded.source), options, budget).and_then(refuse_empty);
    let Some(encoding) = decoded.guessed else {
        return read;
    };
    let note = guessed_encoding(name, encoding);
    match read {
        // A guess that touched only comments changed nothing, and needs no note.
        Ok(mut document) => {
            if !document.tests.is_empty() || document.items.iter().any(has_names_beyond_ascii) {
                document.warnings.insert(0, note);
            }
            Ok(document)
        }
        Err(error) if error.kind() == ErrorKind::Invalid => {
            Err(Error::invalid([error.diagnostics(), &[note]].concat()))
        }
        Err(error) => Err(error),
    }
}

/// An empty file is likelier a failed export, or a pipe whose first command failed, than a wish for no output.
fn refuse_empty(document: Document) -> Result<Document> {
    if document.items.is_empty() && document.definitions.is_empty() {
        return Err(Error::new(format!(
            "{} is empty: it has no grammar, machine or pass",
            document.source.name()
        )));
    }
    Ok(document)
}

/// Decodes a file that holds no items, such as a list of words. A guess at its encoding comes with a note.
pub(crate) fn read_plain(
    name: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
) -> Result<(Source, Option<Diagnostic>)> {
    let decoded = decode::decode(name, bytes, options.encoding)?;
    Ok((
        decoded.source,
        decoded
            .guessed
            .map(|encoding| guessed_encoding(name, encoding)),
    ))
}

fn guessed_encoding(name: &str, encoding: &'static encoding_rs::Encoding) -> Diagnostic {
    Diagnostic::note(format!(
        "{name} is not UTF-8, and was read as {}",
        encoding.name()
    ))
    .help("if it has another encoding, name that with --encoding")
}

fn has_names_beyond_ascii(item: &Item) -> bool {
    let symbols = item.symbols();
    !item.name().is_ascii()
        || (0..symbols.len()).any(|index| !symbols.name(symbols.at(index)).is_ascii())
}

fn read_source(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let (format, mut document) = read_or_fall_back(source, options, budget)?;
    if let Some(start) = &options.start {
        document.set_start(start)?;
    }
    let ignored = scope::ignored(options, format, &document);
    document.warnings.extend(ignored);
    Ok(document)
}

fn read_or_fall_back(
    source: &Source,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<(Format, Document)> {
    let format = options.from.or_else(|| detect::detect(source));
    let first = read_as(format, source, options, budget);
    let is_open = options.from.is_none() && options.notation.is_none() && options.epsilon.is_none();
    let Some(other) = is_open.then(|| detect::fallback(source)).flatten() else {
        return first;
    };
    let second = || read_as(Some(other), source, options, budget);
    match first {
        Ok((format, mut document)) => {
            if let Ok(read) = second() {
                // Course notation invents names only for EBNF, which the other format reads better.
                if format == Format::Text && document.items.iter().any(has_invented_names) {
                    return Ok(read);
                }
                let (name, taken, other) = (source.name(), format.name(), other.name());
                let note = format!("{name} was read as `{taken}`, but it may be `{other}`");
                let mend = format!("choose with --from={other} or --from={taken}");
                document.warnings.push(Diagnostic::note(note).help(mend));
            }
            Ok((format, document))
        }
        Err(error) if error.kind() == ErrorKind::Invalid => {
            // A faulty course file may have a line such as `start: p`, too.
            let is_of_course =
                || format.is_none() && source.text().lines().take(100).any(text::is_own_line);
            second().map_err(|other| if is_of_course() { error } else { other })
        }
        Err(error) => Err(error),
    }
}

fn has_invented_names(item: &Item) -> bool {
    let symbols = item.symbols();
    (0..symbols.len()).any(|index| symbols.is_helper(symbols.at(index)))
}

/// With no `format`, the file has bare rules.
fn read_as(
    format: Option<Format>,
    source: &Source,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<(Format, Document)> {
    if format.is_none()
        && options.notation.is_none()
        && options.epsilon.is_none()
        && let Some(document) = nltk::read_if_plain(source, budget)?
    {
        return Ok((Format::Nltk, document));
    }
    let format = format.unwrap_or(Format::Text);
    let reader = format.row().reader.ok_or_else(|| {
        Error::new(format!(
            "autoc writes {}, but does not read it",
            format.name()
        ))
    })?;
    Ok((format, reader(source, options, budget)?))
}

/// Decodes a file that is to be rewritten in place, which must be `.auto` in an encoding that is certain.
pub(crate) fn source_to_format(name: &str, bytes: Vec<u8>) -> Result<Source> {
    let decode::Decoded { source, guessed } = decode::decode(name, bytes, None)?;
    if detect::detect(&source) != Some(Format::Auto) {
        let error = Diagnostic::error(format!(
            "{name} is not in the .auto format, the only one that `fmt` formats"
        ));
        let converted = Path::new(name).with_extension("auto");
        let is_new = !name.starts_with('<') && converted != Path::new(name);
        let command = if is_new {
            format!("autoc {name} -o {}", converted.display())
        } else {
            "autoc FILE -o NEW.auto".into()
        };
        return Err(error.help(format!("convert it with `{command}`")).into());
    }
    if guessed.is_some() {
        let error = Diagnostic::error(format!(
            "{name} is not UTF-8, and rewriting it on a guess could garble it"
        ));
        return Err(error.help("save it as UTF-8 first").into());
    }
    Ok(source)
}
