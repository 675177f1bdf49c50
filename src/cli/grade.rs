//! `autoc grade`: a class's files against a model answer.

use super::exit::Exit;
use super::files;
use super::formats::ReadArgs;
use super::limits::LimitArgs;
use super::shared::read_document;
use super::terminal::Terminal;
use crate::{
    Diagnostic, Error, Grade, GradeFormat, GradeOptions, Grader, Grades, Limits, Result, Session,
};
use indicatif::ProgressBar;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Reading takes many times a file's size, and several are read at once.
const LARGEST_SUBMISSION: usize = 8 * Limits::MEGABYTE;
/// As much as the main thread has, which `--max-depth` is set for.
const STACK_BYTES: usize = 8 * Limits::MEGABYTE;

/// Grade a class: compare each file with a model answer
///
/// Each file is graded by itself, under limits of its own. Its passes, tests and imports are ignored.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  autoc grade model.auto submissions/
  autoc grade model.auto submissions/ --require=cnf -o report.html
  autoc grade model.jff *.jff --require=pda,deterministic -o marks.csv

Exit status: 0 if every file is proved or no difference is found in it, else 1.")]
pub(super) struct Args {
    /// The model answer, in any format
    model: PathBuf,
    /// Files, and folders of them, in any mix of formats and kinds
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Forms that an answer must have, such as cnf, gnf, ll1, unambiguous, pda, deterministic, minimal
    #[arg(long, value_name = "FORMS", value_delimiter = ',')]
    require: Vec<String>,
    /// Where there is no proof, try every word up to this length [default: as many as take a moment]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// How many files to grade at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The model's item, if its file has several
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    item: Option<String>,
    /// The symbols that words are made of, if the model is a Turing machine
    #[arg(long, value_name = "SYMBOLS", help_heading = "Input")]
    alphabet: Option<String>,
    #[command(flatten, next_help_heading = "Input")]
    read: ReadArgs,
    /// The format of the report [default: by the ending of OUT, else text]
    #[arg(long, value_name = "FORMAT", value_parser = ["text", "json", "csv", "html"], help_heading = "Output")]
    emit: Option<String>,
    /// Write the report to this file, whole or not at all
    #[arg(short, long, value_name = "OUT", help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitArgs,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    args.check_output()?;
    let mut limits = args.limits.limits();
    let grader = args.grader(&limits)?;
    if limits.max_file_size == Limits::default().max_file_size {
        limits.max_file_size = LARGEST_SUBMISSION;
    }
    let submissions = args.submissions()?;
    let jobs = args.jobs.or(std::thread::available_parallelism().ok());
    let grades = grade_all(&grader, &submissions, jobs.map_or(1, usize::from), &limits)?;
    let all_pass = grades.iter().all(|grade| grade.status.is_pass());
    let grades = Grades::new(&files::name(Some(&args.model)), grades);
    files::write_all(args.output.as_deref(), grades.write(args.format()))?;
    Ok(if all_pass { Exit::Yes } else { Exit::No })
}

struct Submission {
    path: PathBuf,
    /// A link in a folder could lead to the model, and a pipe could keep us waiting for ever.
    is_plain: bool,
}

impl Args {
    fn format(&self) -> GradeFormat {
        let ending = || self.output.as_ref()?.extension()?.to_str();
        match self
            .emit
            .as_deref()
            .or_else(ending)
            .map(str::to_lowercase)
            .as_deref()
        {
            Some("json" | "jsonl") => GradeFormat::Json,
            Some("csv") => GradeFormat::Csv,
            Some("html" | "htm") => GradeFormat::Html,
            _ => GradeFormat::Text,
        }
    }

    /// The report must not take the place of the model, or of a file that is named to be graded.
    fn check_output(&self) -> Result<()> {
        let Some(output) = self.output.as_ref().and_then(|it| it.canonicalize().ok()) else {
            return Ok(());
        };
        let mut inputs = self.files.iter().chain([&self.model]);
        match inputs.find(|input| input.canonicalize().is_ok_and(|it| it == output)) {
            Some(input) => {
                let fault = format!("the report would replace {}", input.display());
                Err(Diagnostic::error(fault)
                    .help("give -o a name of its own")
                    .into())
            }
            None => Ok(()),
        }
    }

    /// `--start` is about the model, and `--from` about the submissions.
    fn grader(&self, limits: &Limits) -> Result<Grader> {
        let mut read = self.read.0.clone();
        let mut options = GradeOptions {
            require: self.require.clone(),
            read: read.clone(),
            max_length: self.max_length,
        };
        options.read.start = None;
        read.from = None;
        let session = Session::new(limits.clone());
        let terminal = &mut Terminal::default();
        let mut model = read_document(session.clone(), Some(&self.model), &read, terminal)?;
        self.item
            .iter()
            .try_for_each(|name| model.keep_only(name))?;
        if let Some(alphabet) = &self.alphabet {
            session.set_alphabet(&mut model, alphabet, terminal)?;
        }
        terminal.tell(&session.quick_check(&model)?);
        session.grader(model.only_item()?, &options)
    }

    /// A folder gives its files in order, but for hidden ones, the model and the report.
    fn submissions(&self) -> Result<Vec<Submission>> {
        let own = [Some(&self.model), self.output.as_ref()].map(|path| path?.canonicalize().ok());
        let mut found = Vec::new();
        for given in &self.files {
            let mut pending = vec![(given.clone(), given.metadata().map(|it| it.file_type()))];
            while let Some((path, kind)) = pending.pop() {
                let inside = kind
                    .as_ref()
                    .is_ok_and(|it| it.is_dir())
                    .then(|| listing(&path));
                if let Some(Ok(inside)) = inside {
                    let kind = |path: &PathBuf| path.symlink_metadata().map(|it| it.file_type());
                    pending.extend(
                        inside
                            .into_iter()
                            .rev()
                            .map(|path| (path.clone(), kind(&path))),
                    );
                    continue;
                }
                let is_plain = kind.map_or(true, |it| it.is_file());
                let is_own = || path.canonicalize().is_ok_and(|it| own.contains(&Some(it)));
                if path == *given || !is_plain || !is_own() {
                    found.push(Submission { path, is_plain });
                }
            }
        }
        if found.is_empty() {
            let fault = Diagnostic::error("there is no file to grade");
            return Err(fault
                .help("the folders are empty, but for any hidden files and the model")
                .into());
        }
        Ok(found)
    }
}

fn listing(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let name = entry.file_name();
        if !name.to_string_lossy().starts_with('.') && name != "__MACOSX" {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn grade_one(grader: &Grader, submission: &Submission, limits: &Limits) -> Grade {
    let name = submission.path.display().to_string();
    let bytes = match submission.is_plain {
        true => files::read(Some(&submission.path), limits),
        false => Err(Error::new("this is not a plain file")),
    };
    bytes.map_or_else(
        |error| Grade::of_error(&name, &error),
        |bytes| grader.grade(&name, bytes),
    )
}

fn grade_all(
    grader: &Grader,
    submissions: &[Submission],
    jobs: usize,
    limits: &Limits,
) -> Result<Vec<Grade>> {
    let grades = Vec::from_iter(submissions.iter().map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    // It draws nothing unless standard error is a terminal.
    let bar = ProgressBar::new(submissions.len() as u64);
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for place in places.take_while(|&place| place < submissions.len()) {
            grades[place].get_or_init(|| grade_one(grader, &submissions[place], limits));
            bar.inc(1);
        }
    };
    let started = std::thread::scope(|scope| {
        let thread = || std::thread::Builder::new().stack_size(STACK_BYTES);
        (0..jobs.min(submissions.len()))
            .try_for_each(|_| thread().spawn_scoped(scope, work).map(drop))
    });
    bar.finish_and_clear();
    started.map_err(|error| Error::new(format!("cannot start a thread: {error}; lower --jobs")))?;
    Ok(grades
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect())
}
