//! `autoc run`: verdicts, traces and counts.

use super::exit::Exit;
use super::files;
use super::shared::Shared;
use super::stream::Stream;
use super::terminal::{self, Terminal};
use crate::{
    Diagnostic, Error, Input, Item, Kind, Outcome, Recognizer, Result, RunOptions, Verdict,
};
use std::path::{Path, PathBuf};

/// Say whether words are accepted, and why
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  autoc run expr.auto 'id + id' 'id +'            a verdict for each word
  autoc run expr.auto 'id + id' --trace           with its tree and leftmost derivation
  autoc run sum.auto 'n + n + n' --trees=5        every tree of an ambiguous word, up to five
  autoc run expr.auto 'id + id' -o tree.svg       the tree as a picture
  autoc run english.cfg --words-file F --count    the number of trees of each line
  autoc run Json.g4 --input a.json b.json         each file as one text
  autoc run power.auto --tape 11 --tape 11 --tape 100")]
pub(super) struct Args {
    /// The grammar or machine, in any format; `-` for standard input
    file: PathBuf,
    /// Split at white space if it has any, else into the item's symbols; "" and ε are the empty word
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Take more words from this file: each line is a word, or a JSON array of symbols
    #[arg(long, value_name = "F")]
    words_file: Option<PathBuf>,
    /// Run one text, as it is: never split at white space
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    text: Vec<String>,
    /// Run each of these files as one text, as it is; `-` for standard input
    #[arg(long, value_name = "PATH", num_args = 1..)]
    input: Vec<PathBuf>,
    /// What a Turing machine's next tape starts with; give it once for each tape
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["words", "words_file", "text", "input"])]
    tape: Vec<String>,
    /// Show a parse tree and leftmost derivation, or a machine's run
    #[arg(long)]
    trace: bool,
    /// Show up to N trees of an ambiguous word; implies --trace
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    trees: Option<u32>,
    /// Show rightmost derivations; implies --trace
    #[arg(long)]
    rightmost: bool,
    /// Count the parse trees, or a PDA's accepting runs
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let shared = &args.shared;
    let is_picture = shared.emit().draws_trees();
    if !is_picture && shared.wants_json().is_err() {
        return Err(Error::new(
            "`run` writes --emit=text and json, and a parse tree as svg, dot or latex",
        ));
    }
    let mut paths = args.words_file.iter().chain(&args.input);
    if args.file == Path::new("-") && paths.any(|path| *path == args.file) {
        return Err(Error::new(
            "the item and the words cannot both come from standard input",
        ));
    }
    let document = shared.load(Some(&args.file))?;
    let item = document.only_item()?;
    let mut words = args.read_words(item)?;
    let needs_word = match item.kind() {
        Kind::Grammar | Kind::Pda => args.tape.is_empty(),
        Kind::Tm => false,
    };
    if needs_word && !args.has_words() {
        let mend = "give words after the file, or --words-file F; \"\" is the empty word";
        return Err(Diagnostic::error("there is no word to run")
            .help(mend)
            .into());
    }
    let mut recognizer = shared.session().recognizer(item)?;
    if is_picture {
        words.extend(args.read_inputs().collect::<Result<Vec<_>>>()?);
        args.draw(&mut recognizer, &words)
    } else {
        args.print(&mut recognizer, words)
    }
}

fn exit_for(outcome: &Outcome) -> Exit {
    match outcome.verdict() {
        Verdict::Accept if outcome.is_complete() => Exit::Yes,
        Verdict::Reject => Exit::No,
        Verdict::Accept | Verdict::Unknown => Exit::Unknown,
    }
}

impl Args {
    /// Without words, the run is on the tapes.
    fn has_words(&self) -> bool {
        self.words_file.is_some() || self.words.len() + self.text.len() + self.input.len() > 0
    }

    fn most_trees(&self) -> usize {
        self.trees.map_or(1, |most| most as usize)
    }

    fn read_words(&self, item: &Item) -> Result<Vec<Input>> {
        let mut words: Vec<Input> = self.words.iter().cloned().map(Input::Text).collect();
        if let path @ Some(_) = self.words_file.as_deref() {
            let session = self.shared.session();
            let bytes = files::read(path, session.limits())?;
            let options = &self.shared.read.0;
            words.extend(session.read_words(
                &files::name(path),
                bytes,
                item,
                options,
                &mut Terminal::default(),
            )?);
        }
        words.extend(self.text.iter().cloned().map(Input::Verbatim));
        Ok(words)
    }

    /// The files are read one at a time, as their turn comes.
    fn read_inputs(&self) -> impl Iterator<Item = Result<Input>> {
        let limits = self.shared.limits.limits();
        (self.input.iter()).map(move |path| {
            let bytes = files::read(Some(path), &limits)?;
            Ok(Input::File(files::name(Some(path)), bytes))
        })
    }

    fn print(&self, recognizer: &mut Recognizer, words: Vec<Input>) -> Result<Exit> {
        let is_json = self.shared.wants_json()?;
        let tapes: Vec<Input> = self.tape.iter().cloned().map(Input::Text).collect();
        let options = RunOptions {
            trace: self.trace || self.trees.is_some() || self.rightmost,
            trees: self.most_trees(),
            rightmost: self.rightmost,
            count: self.count,
        };
        let mut stream = Stream::open(self.shared.output.as_deref())?;
        let mut exit = Exit::Yes;
        let words = words.into_iter().map(Ok).chain(self.read_inputs());
        let runs = words.map(Some).chain((!self.has_words()).then_some(None));
        for (number, word) in runs.enumerate() {
            let word = word.transpose()?;
            let outcome = match &word {
                Some(word) => recognizer.run(word, &options, &mut Terminal::default())?,
                None => recognizer.run_tapes(&tapes, &options, &mut Terminal::default())?,
            };
            exit = exit.max(exit_for(&outcome));
            let gap = if options.trace && number > 0 {
                "\n"
            } else {
                ""
            };
            // Once nobody reads, only the exit status is left to find.
            match is_json {
                _ if stream.is_closed() => {}
                true => stream.write_json(&outcome)?,
                false => stream.write(format_args!("{gap}{outcome}"))?,
            }
        }
        stream.finish().map(|()| exit)
    }

    fn draw(&self, recognizer: &mut Recognizer, words: &[Input]) -> Result<Exit> {
        let mut exit = Exit::Yes;
        let each = |outcome: &Outcome| {
            exit = exit.max(exit_for(outcome));
            if !outcome.has_tree() {
                terminal::say(&outcome.to_string());
            }
        };
        let picture = recognizer.draw_trees_up_to(
            self.most_trees(),
            words,
            self.shared.emit(),
            &mut Terminal::default(),
            each,
        )?;
        if !self.tape.is_empty() {
            let fault = Diagnostic::error("only a grammar's word has a parse tree to draw");
            return Err(fault
                .help("--trace shows a machine's run as text or JSON")
                .into());
        }
        if let Some(picture) = picture {
            files::write_all(self.shared.output.as_deref(), picture)?;
        }
        Ok(exit)
    }
}
