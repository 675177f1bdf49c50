//! `autoc analyze`.

use super::exit::Exit;
use super::files;
use super::shared::Shared;
use crate::{AnalyzeOptions, Format, Result};
use std::path::PathBuf;

/// Show properties, FIRST and FOLLOW sets, LL(1) conflicts and an ambiguous word
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  autoc analyze expr.auto\n  autoc analyze expr.auto --passes=left-recursion,left-factor\n  autoc analyze expr.auto -o analysis.tex"
)]
pub(super) struct Args {
    /// The file to read; `-` or none for standard input
    file: Option<PathBuf>,
    /// Look for an ambiguous word among all those of up to N symbols [default: as many as a moment allows]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Do not cut long lists short
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let shared = &args.shared;
    let document = shared.load(args.file.as_deref())?;
    let format = shared.emit();
    if document.items().is_empty() || matches!(format, Format::Html | Format::Latex) {
        document.only_item()?;
    }
    let options = AnalyzeOptions {
        max_length: args.max_length,
        all: args.all,
    };
    let mut reports = Vec::new();
    for item in document.items() {
        let report = shared.session().analyze(item, &options)?;
        reports.push(report.write(format)?);
    }
    let joint = if format == Format::Json { "" } else { "\n" };
    files::write_all(shared.output.as_deref(), reports.join(joint))?;
    Ok(Exit::Yes)
}
