//! Files in every format. Reading decodes the bytes, detects the format and builds a [`Document`].
//!
//! A reader never guesses silently: where a file can be read in two ways, it leaves a note that names the
//! flag for the other, or refuses and names the line.

mod builder;
mod decode;
mod detect;
mod json;
mod nltk;
mod options;

pub(crate) use options::{Emit, Format, ReadOptions};

use crate::document::Document;
use crate::ir::Item;
use crate::report::{Budget, Diagnostic, Error, ErrorKind, Limit, Result, Source};
use crate::{draw, lower};

/// A document as text, and what the writer had to change or leave out.
pub(crate) struct Written {
    pub(crate) text: String,
    pub(crate) notes: Vec<Diagnostic>,
}

impl From<String> for Written {
    fn from(text: String) -> Self {
        Written { text, notes: Vec::new() }
    }
}

impl Document {
    /// Reads `.auto`, JSON, NLTK's format, course notation, JFLAP or Bison, in any common encoding.
    /// The content tells which; `name` is what diagnostics call the file.
    ///
    /// ```
    /// let document = autoc::Document::read("toy.cfg", b"S -> 'a' S 'b' |")?;
    /// assert_eq!(document.items()[0].kind(), autoc::Kind::Grammar);
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn read(name: &str, bytes: &[u8]) -> Result<Document> {
        read(name, bytes.to_vec(), &ReadOptions::default(), &Budget::default())
    }

    /// The document as JSON, which [`Document::read`] reads back.
    pub fn to_json(&self) -> String {
        json::write(self)
    }
}

pub(crate) fn read(name: &str, bytes: Vec<u8>, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    if bytes.len() > budget.limits().max_file_size {
        return Err(budget.exceeded(Limit::FileSize));
    }
    let decoded = decode::decode(name, bytes, options.encoding)?;
    let read = read_source(&decoded.source, options, budget);
    let Some(encoding) = decoded.guessed else { return read };
    let note = Diagnostic::note(format!("{name} is not UTF-8, and was read as {}", encoding.name()))
        .help("if it has another encoding, name that with --encoding");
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

fn has_names_beyond_ascii(item: &Item) -> bool {
    let symbols = item.symbols();
    !item.name().is_ascii() || (0..symbols.len()).any(|index| !symbols.name(symbols.at(index)).is_ascii())
}

fn read_source(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let format = options.from.or_else(|| detect::detect(source));
    if format.is_none()
        && options.notation.is_none()
        && options.epsilon.is_none()
        && let Some(document) = nltk::read_if_plain(source, budget)?
    {
        return Ok(document);
    }
    match format.unwrap_or(Format::Text) {
        Format::Auto => lower::read(source),
        Format::Json => json::read(source, budget),
        Format::Nltk => nltk::read(source, budget),
        Format::Text | Format::Jflap | Format::Bison => Err(Error::new("this format cannot be read yet")),
    }
}

pub(crate) fn write(document: &Document, emit: Emit, budget: &Budget) -> Result<Written> {
    match emit {
        Emit::Auto => Ok(document.to_string().into()),
        Emit::Json => Ok(json::write(document).into()),
        Emit::Svg => draw::svg(document, budget).map(Written::from),
        Emit::Dot => draw::dot(document, budget).map(Written::from),
        Emit::Latex => draw::latex(document, budget).map(Written::from),
        Emit::Html => draw::html(document, budget).map(Written::from),
        _ => Err(Error::new("this format cannot be written yet")),
    }
}
