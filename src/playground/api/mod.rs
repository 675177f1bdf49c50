//! The requests that the page makes. `page/api.js` describes each answer.

mod answer;
mod job;
mod reading;
mod reports;
mod run;
mod view;
mod words;

pub(crate) use job::Job;

use crate::{Diagnostic, Drawing, Edit, Format, Limits, Result, Session, TableMethod};
use answer::Answer;
use job::{PageJob, Ready};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::time::Duration;

/// Each file's name and text. `build.rs` makes this list.
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// What the page is served with.
#[derive(Clone)]
pub(crate) struct Playground {
    /// What it opens with.
    pub(crate) given: Option<Job>,
    /// It has the loaded passes, and the limits for each part of a request.
    pub(crate) session: Session,
}

/// Why a request has no answer, not even one with diagnostics.
pub(super) enum Refusal {
    NoSuchAction,
    Malformed(String),
}

/// A job, and what is asked about it.
#[derive(Deserialize)]
struct Request<T> {
    job: PageJob,
    #[serde(flatten)]
    asked: T,
}

#[derive(Deserialize)]
struct Nothing {}

#[derive(Deserialize)]
struct Download {
    format: String,
}

#[derive(Deserialize)]
struct Stroke {
    edit: Option<Edit>,
}

#[derive(Serialize)]
struct Canvas {
    text: String,
    drawing: Option<Drawing>,
}

/// The JSON for a request of the static site, or why there is none. No flag sets its limits. They are those of
/// `autoc serve` but for the time, since a job there holds up nobody else and can be stopped.
pub fn answer_in_browser(action: &str, body: &[u8]) -> Result<String, String> {
    let limits = Limits {
        timeout: Duration::from_secs(30),
        ..Playground::limits()
    };
    let playground = Playground {
        given: None,
        session: Session::new(limits),
    };
    playground
        .answer(action, body)
        .map_err(|refusal| match refusal {
            Refusal::NoSuchAction => format!("there is no action `{action}`"),
            Refusal::Malformed(reason) => reason,
        })
}

impl Playground {
    /// Lower than the command line's: someone is waiting at the page, and several requests may run at once.
    pub(crate) fn limits() -> Limits {
        Limits {
            timeout: Duration::from_secs(5),
            max_rules: 200_000,
            max_symbols: 2_000_000,
            max_memory: 128 * Limits::MEGABYTE,
            max_file_size: 4 * Limits::MEGABYTE,
            ..Limits::default()
        }
    }

    /// Gives JSON.
    pub(super) fn answer(&self, action: &str, body: &[u8]) -> Result<String, Refusal> {
        let session = &self.session;
        match action {
            "setup" => Ok(reply(None, |_| Ok(self.setup()))),
            "open" => self.open(body),
            "compile" => {
                let job: PageJob = parse(body)?;
                Ok(reply(Some(job.name()), |said| {
                    view::view(Ready::new(&job, session, said)?, said)
                }))
            }
            "write" => {
                let Request {
                    job,
                    asked: Download { format },
                } = parse(body)?;
                let format = Format::named(&format)
                    .ok_or_else(|| Refusal::Malformed(format!("invalid variant: {format}")))?;
                Ok(reply(Some(job.name()), |said| {
                    view::write(Ready::new(&job, session, said)?, format, said)
                }))
            }
            "draw" => {
                let Request {
                    job,
                    asked: Stroke { edit },
                } = parse(body)?;
                Ok(reply(None, |_| self.draw(job.into(), edit.as_ref())))
            }
            "run" => self.about_job(body, run::run),
            "words" => self.about_job(body, words::words),
            "table" => self.about_job(body, reports::table),
            "compare" => self.about_job(body, reports::compare),
            "analyze" => self.about_job(body, |ready, Nothing {}, _| reports::analysis(&ready)),
            "solution" => self.about_job(body, |ready, Nothing {}, _| ready.solution_fragment()),
            _ => Err(Refusal::NoSuchAction),
        }
    }

    fn about_job<T: DeserializeOwned, U: Serialize>(
        &self,
        body: &[u8],
        work: impl FnOnce(Ready<'_>, T, &mut Vec<Diagnostic>) -> Result<U>,
    ) -> Result<String, Refusal> {
        let Request { job, asked } = parse(body)?;
        Ok(reply(Some(job.name()), |said| {
            work(Ready::new(&job, &self.session, said)?, asked, said)
        }))
    }

    fn setup(&self) -> serde_json::Value {
        let example = |(name, text): &(&str, &str)| json!({"name": name, "text": text});
        json!({
            "examples": Vec::from_iter(EXAMPLES.iter().map(example)),
            "formats": Vec::from_iter(Format::all().map(Format::name)),
            "flags": reading::flags(),
            "keywords": Vec::from_iter(crate::keywords()),
            "methods": Vec::from_iter(TableMethod::all().map(TableMethod::name)),
            "given": self.given,
        })
    }

    /// `body` is a line of JSON, and then the file's bytes.
    fn open(&self, body: &[u8]) -> Result<String, Refusal> {
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let reading: reading::Reading = parse(parts.next().unwrap_or_default())?;
        let bytes = parts.next().unwrap_or_default();
        Ok(reply(None, |said| {
            // The page keeps its flags, so only XML is converted.
            let options = reading.for_file()?;
            (self.session).editable_text("the file", bytes, &options, &options, said)
        }))
    }

    fn draw(&self, Job { mut text, item, .. }: Job, edit: Option<&Edit>) -> Result<Canvas> {
        if let Some(edit) = edit {
            text = self.session.edit_drawing(&text, &item, edit)?;
        }
        let drawing = self.session.drawing(&text, &item)?;
        Ok(Canvas { text, drawing })
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body)
        .map_err(|error| Refusal::Malformed(format!("bad request: {error}")))
}

fn reply<T: Serialize>(
    edited: Option<&str>,
    work: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T>,
) -> String {
    json!(Answer::of(edited, work)).to_string()
}
