//! Reading files of items, and files of words.

use super::observer::tell;
use super::{Observer, Session};
use crate::diagnostics::{Diagnostic, Result};
use crate::document::Document;
use crate::formats::{self, Imports, ReadOptions};
use crate::ir::{Item, Kind};
use crate::recognize::Input;
use crate::recognize::words::with_alphabet;

impl Session {
    /// Reads a file in any format and any common encoding. `name` is what diagnostics call it. What the reader
    /// has to say short of errors is in [`Document::warnings`].
    ///
    /// ```
    /// use autoc::{ReadOptions, Session};
    ///
    /// let document = Session::default().read("notes.txt", "S -> aSb | ab", &ReadOptions::default())?;
    /// assert!(document.to_string().contains("S -> a S b | a b"));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn read(
        &self,
        name: &str,
        bytes: impl Into<Vec<u8>>,
        options: &ReadOptions,
    ) -> Result<Document> {
        let options = &ReadOptions {
            imports: Imports(self.files.clone()),
            ..options.clone()
        };
        let mut document =
            self.work(|budget| formats::read(name, bytes.into(), options, budget))?;
        self.bring_in_files(&mut document)?;
        let budget = self.budget();
        for item in document.items() {
            budget
                .check_size(item.len(), item.symbol_count())
                .map_err(|error| error.after(document.warnings()))?;
        }
        Ok(document)
    }

    /// Sets the input alphabet of each Turing machine to `symbols`: a word, or symbols between commas.
    pub fn set_alphabet(
        &self,
        document: &mut Document,
        symbols: &str,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        if document.items.iter().all(|item| item.kind() != Kind::Tm) {
            observer.diagnostic(Diagnostic::warning(format!(
                "--alphabet is for Turing machines, and {} has none",
                document.name()
            )));
        }
        for item in &mut document.items {
            if let Some(changed) = self.work(|budget| with_alphabet(item, symbols, budget))? {
                *item = changed;
            }
        }
        Ok(())
    }

    /// Reads a file of words for `item`. Each line is a word, or a JSON array of symbols.
    pub fn read_words(
        &self,
        name: &str,
        bytes: impl Into<Vec<u8>>,
        item: &Item,
        options: &ReadOptions,
        observer: &mut dyn Observer,
    ) -> Result<Vec<Input>> {
        let bytes = bytes.into();
        self.limits().check_file_size(name, bytes.len() as u64)?;
        let (source, note) = formats::read_plain(name, bytes, options)?;
        tell(observer, note);
        let from_line = match item.lexicon() {
            Some(_) => Input::from_line_of_text,
            None => Input::from_line,
        };
        let words: Vec<Input> = source.text().lines().map(from_line).collect();
        let is_broken_array =
            |word: &Input| matches!(word, Input::Text(text) if text.starts_with("[\""));
        let has_bracket = || {
            item.alphabet()
                .iter()
                .any(|sym| item.symbols().name(sym).starts_with('['))
        };
        match words
            .iter()
            .position(is_broken_array)
            .filter(|_| !has_bracket())
        {
            Some(line) => {
                let fault = Diagnostic::error(format!(
                    "{name}:{}: this is not a JSON array of strings",
                    line + 1
                ));
                Err(fault
                    .help(r#"write a word as `a b` or as `["a", "b"]`"#)
                    .into())
            }
            None => Ok(words),
        }
    }

    /// What to put in an editor for a file that is read with `options`, if the editor's text will be read with
    /// `editor_options`.
    ///
    /// That is the file's own text, faults and all, unless it is XML or would then mean something else. It is
    /// then converted to `.auto`, and `observer` hears the reader's remarks, which the editor will not repeat.
    pub fn editable_text(
        &self,
        name: &str,
        bytes: impl Into<Vec<u8>>,
        options: &ReadOptions,
        editor_options: &ReadOptions,
        observer: &mut dyn Observer,
    ) -> Result<String> {
        let document = match self.work(|budget| formats::read(name, bytes.into(), options, budget))
        {
            Ok(document) => document,
            Err(error) => {
                let text = error.diagnostics().iter().find_map(Diagnostic::source_text);
                return text.map(str::to_owned).ok_or(error);
            }
        };
        let own = document.source.text();
        let converted = document.to_string();
        let is_xml = own.trim_start().starts_with('<') && own.contains("</structure>");
        let means_the_same = || {
            formats::read(name, own.into(), editor_options, &self.budget())
                .is_ok_and(|again| again.to_string() == converted)
        };
        if !is_xml && (options == editor_options || means_the_same()) {
            return Ok(own.to_owned());
        }
        tell(observer, document.warnings);
        Ok(converted)
    }
}
