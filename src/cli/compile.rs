//! `autoc FILE`: read, run passes, print.

use super::exit::Exit;
use super::files;
use super::names::COMMANDS;
use super::shared::Shared;
use super::terminal::say;
use crate::{Diagnostic, Format, Result};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to read, in any format; `-` or none for standard input
    file: Option<PathBuf>,
    /// Taken only so that the error can say what was probably meant.
    #[arg(hide = true)]
    pub(super) surplus: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let shared = &args.shared;
    if let (Some(first), [second, ..]) = (&args.file, &args.surplus[..]) {
        return Err(surplus_argument(first, second, shared).into());
    }
    let mut document = shared.read(args.file.as_deref(), shared.item.as_deref())?;
    let terminal = &mut shared.terminal();
    let session = shared.session_with_passes(terminal)?;
    let passes = session.passes(Some(&document), terminal)?;
    let options = shared.transform_options();
    let output = shared.output.as_deref();
    let is_worked = match shared.emit() {
        Format::Latex => options.textbook || options.explain,
        format => format == Format::Html,
    };
    if is_worked && !shared.passes.is_empty() {
        files::write_all(
            output,
            passes.worked_solution_in(shared.emit(), &mut document, &options, terminal)?,
        )?;
    } else {
        passes.transform(&mut document, &options, terminal)?;
        if options.explain {
            let working =
                session.explain_writing(&document, shared.emit(), options.explain_lines)?;
            working
                .into_iter()
                .for_each(|working| say(&format!("{working}\n")));
        }
        let is_for_format =
            |path: &&Path| path.extension() == Some(shared.emit().ending().as_ref());
        let stem = output.filter(is_for_format).and_then(Path::file_stem);
        let written = match stem.map(|stem| stem.to_string_lossy()) {
            Some(stem) => session.write_file(&document, shared.emit(), &stem, terminal)?,
            None => session.write(&document, shared.emit(), terminal)?,
        };
        for (path, (name, text)) in output.into_iter().cycle().zip(written.companions()) {
            write_companion(&path.with_file_name(name), text)?;
        }
        files::write_all(output, written)?;
    }
    Ok(Exit::Yes)
}

/// The user did not name this file, so it replaces none.
fn write_companion(path: &Path, text: &str) -> Result<()> {
    let name = path.display();
    if path.exists() && !std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        let fault = Diagnostic::error(format!("the output needs a new {name}, and there is one"));
        return Err(fault
            .help("remove it, or give -o another name or folder")
            .into());
    }
    files::write_all(Some(path), text)?;
    say(&format!("also wrote {name}\n"));
    Ok(())
}

fn surplus_argument(first: &Path, second: &Path, shared: &Shared) -> Diagnostic {
    let word = first.to_string_lossy();
    let second = second.to_string_lossy();
    let is_pipeline = || {
        shared
            .session()
            .passes(None, &mut ())
            .is_ok_and(|passes| passes.is_pipeline(&word))
    };
    let fault = Diagnostic::error(format!("`{second}` is one argument too many"));
    let is_number = [&word, &second]
        .into_iter()
        .find(|argument| argument.parse::<usize>().is_ok());
    match is_number {
        Some(length) if shared.verify.is_some() => {
            fault.help(format!("a length needs its `=`: --verify={length}"))
        }
        _ if first.exists() => {
            fault.help("autoc compiles one file at a time; `autoc run FILE WORD` tries a word")
        }
        _ if matches!(&*word.to_lowercase(), "first" | "follow") => fault.help(format!(
            "for the FIRST and FOLLOW sets: autoc analyze {second}"
        )),
        _ if is_pipeline() => {
            fault.help(format!("to run that pass: autoc {second} --passes={word}"))
        }
        _ => Diagnostic::error(format!("`{word}` is neither a command nor a file"))
            .suggest(&word, COMMANDS.iter().copied())
            .help("`autoc --help` lists the commands"),
    }
}
