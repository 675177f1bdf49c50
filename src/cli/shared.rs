//! The flags of every command that reads items, and what they ask of the library.

use super::files;
use super::formats::{ReadArgs, format_parser};
use super::terminal::Terminal;
use crate::{Document, Error, Format, Limits, ReadOptions, Result, Session, TransformOptions};
use std::path::{Path, PathBuf};

#[derive(Clone, clap::Args)]
pub(super) struct Shared {
    /// Passes to run, such as `simplify,gnf:method=textbook`; `autoc passes` lists them
    #[arg(long, value_name = "PIPELINE", help_heading = "Passes")]
    pub(super) passes: Vec<String>,
    /// Use the textbook's method in each pass; with -o FILE.tex or FILE.html, write a worked solution
    #[arg(long, help_heading = "Passes")]
    textbook: bool,
    /// Take passes and pipelines from this file too
    #[arg(long, value_name = "FILE", help_heading = "Passes")]
    pub(super) load: Vec<PathBuf>,
    /// Show the working of each pass or proof, with at most LINES entries a step [default: 40]
    #[arg(
        long,
        value_name = "LINES",
        require_equals = true,
        help_heading = "Passes"
    )]
    explain: Option<Option<usize>>,
    /// Show the item after each pass
    #[arg(long, help_heading = "Passes")]
    print_after_all: bool,
    /// Show the rules, size and time of each pass; with `statements`, also each one's matches and time
    #[arg(long, value_name = "DETAIL", value_parser = ["statements"], require_equals = true, help_heading = "Passes")]
    stats: Option<Option<String>>,
    /// Prove that each pass keeps the language, or look for a word that it gained or lost, trying all up to LENGTH
    #[arg(
        long,
        value_name = "LENGTH",
        require_equals = true,
        help_heading = "Passes"
    )]
    pub(super) verify: Option<Option<usize>>,

    /// Use only the item with this name
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub(super) item: Option<String>,
    /// The symbols that a Turing machine's words are made of, in place of its `input:`
    #[arg(long, value_name = "SYMBOLS", help_heading = "Input")]
    alphabet: Option<String>,
    #[command(flatten, next_help_heading = "Input")]
    pub(super) read: ReadArgs,

    /// The format of the result [default: by the ending of OUT, else auto]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), help_heading = "Output")]
    emit: Option<Format>,
    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "OUT", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,

    #[command(flatten, next_help_heading = "Limits")]
    pub(super) limits: super::limits::LimitArgs,
}

impl Shared {
    pub(super) fn session(&self) -> Session {
        Session::new(self.limits.limits())
    }

    /// A session that has the passes of `--load`.
    pub(super) fn session_with_passes(&self, terminal: &mut Terminal) -> Result<Session> {
        with_loaded(self.session(), &self.load, terminal)
    }

    pub(super) fn terminal(&self) -> Terminal {
        let mut terminal = Terminal::default();
        terminal.shows_working = self.explain.is_some();
        terminal.shows_items = self.print_after_all;
        terminal
    }

    /// Whether a flag asks to see what the passes do.
    pub(super) fn shows_work(&self) -> bool {
        self.explain.is_some() || self.print_after_all || self.stats.is_some()
    }

    pub(super) fn transform_options(&self) -> TransformOptions {
        let usual = TransformOptions::new(self.passes.join(","));
        TransformOptions {
            textbook: self.textbook,
            explain: self.explain.is_some(),
            explain_lines: self.explain.flatten().unwrap_or(usual.explain_lines),
            verify: self.verify.is_some(),
            verify_length: self.verify.flatten(),
            statistics: self.stats.is_some(),
            statement_statistics: matches!(self.stats, Some(Some(_))),
            keep_unfinished: self.print_after_all,
            ..usual
        }
    }

    /// The format that `--emit` or the ending of `-o` asks for.
    pub(super) fn emit(&self) -> Format {
        let by_ending = || Format::for_ending(self.output.as_ref()?.extension()?.to_str()?);
        self.emit.or_else(by_ending).unwrap_or_default()
    }

    /// For a command whose results are text or JSON: whether they are to be JSON.
    pub(super) fn wants_json(&self) -> Result<bool> {
        match self.emit() {
            Format::Json => Ok(true),
            Format::Auto | Format::Text => Ok(false),
            _ => Err(Error::new(
                "this command writes only --emit=text and --emit=json",
            )),
        }
    }

    /// Reads a file, shows the reader's warnings, keeps only `item`, if that is given, and applies `--alphabet`.
    pub(super) fn read_unlinted(
        &self,
        path: Option<&Path>,
        item: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<Document> {
        let mut limits = self.limits.limits();
        // With passes to run, a low limit is about what they build, and it is they that must be named.
        if !self.passes.is_empty() {
            limits.max_rules = limits.max_rules.max(Limits::default().max_rules);
            limits.max_symbols = limits.max_symbols.max(Limits::default().max_symbols);
        }
        let mut document = read_document(Session::new(limits), path, &self.read.0, terminal)?;
        if let Some(name) = item {
            document.keep_only(name)?;
        }
        if let Some(alphabet) = &self.alphabet {
            self.session()
                .set_alphabet(&mut document, alphabet, terminal)?;
        }
        Ok(document)
    }

    /// Like `read_unlinted`, and warns of an empty language.
    pub(super) fn read(&self, path: Option<&Path>, item: Option<&str>) -> Result<Document> {
        let mut terminal = self.terminal();
        let document = self.read_unlinted(path, item, &mut terminal)?;
        terminal.tell(&self.session().quick_check(&document)?);
        Ok(document)
    }

    /// Reads a file and runs `--passes` on it.
    pub(super) fn load(&self, path: Option<&Path>) -> Result<Document> {
        let mut document = self.read(path, self.item.as_deref())?;
        self.transform(&mut document, &mut self.terminal())?;
        Ok(document)
    }

    /// Checks the document's own passes, then runs `--passes` on its items with all that the flags ask for.
    pub(super) fn transform(&self, document: &mut Document, terminal: &mut Terminal) -> Result<()> {
        self.session_with_passes(terminal)?
            .transform(document, &self.transform_options(), terminal)
    }
}

pub(super) fn read_document(
    session: Session,
    path: Option<&Path>,
    options: &ReadOptions,
    terminal: &mut Terminal,
) -> Result<Document> {
    let bytes = files::read(path, session.limits())?;
    let document = session
        .with_files(files::Disk)
        .read(&files::name(path), bytes, options)?;
    terminal.tell(document.warnings());
    Ok(document)
}

/// `session` with the passes of the files at `paths`.
pub(super) fn with_loaded(
    mut session: Session,
    paths: &[PathBuf],
    terminal: &mut Terminal,
) -> Result<Session> {
    for path in paths {
        session.load(read_document(
            session.clone(),
            Some(path),
            &ReadOptions::default(),
            terminal,
        )?);
    }
    Ok(session)
}
