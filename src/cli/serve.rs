//! `autoc serve`.

use super::exit::Exit;
use super::formats::ReadArgs;
use super::limits::LimitArgs;
use super::terminal::{self, Terminal};
use super::{files, shared};
use crate::playground::{self, Job, Playground};
use crate::{Error, Limits, ReadOptions, Result, Session};
use std::path::PathBuf;

/// Serve a playground for your browser: an editor, a canvas, pipelines and a stepper
#[derive(clap::Args)]
#[command(after_help = "Example:\n  autoc serve expr.auto --passes=simplify")]
#[command(mut_args(with_lower_limit))]
pub(super) struct Args {
    /// A file to put in the editor, in any format; `-` for standard input. It is read once, and never written
    file: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 7474)]
    port: u16,
    /// The passes to start with
    #[arg(long, value_name = "PIPELINE", requires = "file")]
    passes: Vec<String>,
    /// The item to start with
    #[arg(long, value_name = "NAME", requires = "file")]
    item: Option<String>,
    /// Offer this file's passes and pipelines too
    #[arg(long, value_name = "FILE")]
    load: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Input")]
    read: ReadArgs,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitArgs,
}

fn with_lower_limit(arg: clap::Arg) -> clap::Arg {
    let limits = Playground::limits();
    let (arg, default) = match arg.get_id().as_str() {
        "timeout" => (
            arg.help("Most time for each part of a request"),
            limits.timeout.as_secs() as usize,
        ),
        "max_rules" => (arg, limits.max_rules),
        "max_symbols" => (arg, limits.max_symbols),
        "max_memory" => (arg, limits.max_memory / Limits::MEGABYTE),
        "max_file_size" => (arg, limits.max_file_size / Limits::MEGABYTE),
        _ => return arg,
    };
    // clap keeps its defaults for as long as the program runs.
    arg.default_value(&*default.to_string().leak())
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let terminal = &mut Terminal::default();
    let session = shared::with_loaded(Session::new(args.limits.limits()), &args.load, terminal)?;
    let mut given = None;
    if let path @ Some(_) = args.file.as_deref() {
        let name = files::name(path);
        let bytes = files::read(path, session.limits())?;
        let text = session.editable_text(
            &name,
            bytes,
            &args.read.0,
            &ReadOptions::default(),
            terminal,
        )?;
        given = Some(Job {
            name,
            text,
            passes: args.passes.join(","),
            item: args.item.clone().unwrap_or_default(),
            stage: None,
        });
    }
    let playground = Playground { given, session };
    let listener = playground::listen(args.port)?;
    let address = listener
        .local_addr()
        .map_err(|error| Error::new(format!("cannot tell the port: {error}")))?;
    files::write_all(None, format!("http://{address}/\n"))?;
    terminal::say("Open that address in a browser. Ctrl-C stops the playground.\n");
    match playground::serve(listener, playground)? {}
}
