//! `autoc equiv`: proves two items equal, or finds a word that only one accepts.

use super::exit::Exit;
use super::files;
use super::shared::Shared;
use super::stream::json_line;
use super::terminal;
use crate::{CompareOptions, Diagnostic, Document, Pairing, Result};
use std::path::{Path, PathBuf};

/// Prove two grammars or machines equal, or find a word that only one accepts
///
/// No program can settle every pair. "No difference found" is not a proof; "proved equal" is.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  autoc equiv mine.auto answer.jff
  autoc equiv mine.auto answer.jff --explain               with the proof, if there is one
  autoc equiv both.auto --item Mine --other-item Answer    two items of one file
  autoc equiv expr.auto --passes=gnf                       an item, before and after the passes

With two items, --passes applies to both.")]
pub(super) struct Args {
    /// The file of the first item, in any format; `-` for standard input
    file: PathBuf,
    /// The file of the second item [default: the same]
    #[arg(value_name = "OTHER")]
    other: Option<PathBuf>,
    /// The second item's name, as --item is the first's
    #[arg(long, value_name = "NAME")]
    other_item: Option<String>,
    /// The rule that the second file starts from [default: that of --start, if it has it]
    #[arg(long, value_name = "RULE", requires = "other")]
    other_start: Option<String>,
    /// Try every word up to this length, if time allows and no proof is found [default: as many as take a moment]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[command(flatten)]
    shared: Shared,
}

impl Args {
    fn read_other(&self, path: &Path) -> Result<Document> {
        let mut shared = self.shared.clone();
        let first_start = std::mem::replace(&mut shared.read.0.start, self.other_start.clone());
        let mut document = shared.read(Some(path), None)?;
        if let Some(start) = first_start.filter(|_| self.other_start.is_none())
            && document.set_start(&start).is_err()
        {
            let note = format!(
                "{} has no rule `{start}`, so it keeps its own start",
                document.name()
            );
            terminal::report([&Diagnostic::note(note).help("name another with --other-start")]);
        }
        Ok(document)
    }
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let shared = &args.shared;
    let is_json = shared.wants_json()?;
    let first = shared.read(Some(&args.file), None)?;
    let is_other = |path: &&PathBuf| **path != args.file || args.other_start.is_some();
    let other = args.other.as_ref().filter(is_other);
    let other = other.map(|path| args.read_other(path)).transpose()?;
    let second = args
        .other
        .is_some()
        .then(|| other.as_ref().unwrap_or(&first));
    let terminal = &mut shared.terminal();
    let has_passes = !shared.passes.is_empty();
    let session = if has_passes {
        shared.session_with_passes(terminal)?
    } else {
        shared.session()
    };
    let pairing = Pairing {
        item: shared.item.clone(),
        other_item: args.other_item.clone(),
        transform: has_passes.then(|| shared.transform_options()),
    };
    let watching = shared.transform_options();
    let options = CompareOptions {
        max_length: args.max_length,
        explain: watching.explain.then_some(watching.explain_lines),
    };
    let comparison = session.compare_documents(&first, second, &pairing, &options, terminal)?;
    let text = if is_json {
        json_line(&comparison)?
    } else {
        comparison.to_string()
    };
    files::write_all(shared.output.as_deref(), text)?;
    Ok(match comparison.difference {
        Some(_) => Exit::No,
        None if comparison.is_inconclusive => Exit::Unknown,
        None => Exit::Yes,
    })
}
