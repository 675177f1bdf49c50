//! What the page has chosen: a text, an item of it, a pipeline and a stage.

use super::reading::Reading;
use crate::{
    Diagnostic, Document, Format, Observer, Passes, Result, Session, Stages, TransformOptions,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct Job {
    /// The file's name, which is only for messages.
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) passes: String,
    /// The first item stands in for a name that is not there, since the user may be typing it.
    pub(crate) item: String,
    /// 0 is the input, and `None` the last.
    pub(crate) stage: Option<usize>,
}

/// A job as the page sends it.
#[derive(Deserialize)]
pub(super) struct PageJob {
    #[serde(flatten)]
    job: Job,
    #[serde(default)]
    reading: Reading,
    #[serde(default)]
    textbook: bool,
}

impl From<PageJob> for Job {
    fn from(page: PageJob) -> Job {
        page.job
    }
}

impl PageJob {
    pub(super) fn name(&self) -> &str {
        &self.job.name
    }

    fn read(&self, session: &Session) -> Result<Document> {
        session.read(
            self.name(),
            self.job.text.as_str(),
            &self.reading.for_text()?,
        )
    }
}

/// A job whose text has been read.
pub(super) struct Ready<'a> {
    page: &'a PageJob,
    pub(super) session: &'a Session,
    /// It holds only the chosen item.
    pub(super) document: Document,
    pub(super) item_name: String,
    pub(super) item_names: Vec<String>,
    pub(super) passes: Passes,
}

impl<'a> Ready<'a> {
    /// Warnings go to `diagnostics`.
    pub(super) fn new(
        page: &'a PageJob,
        session: &'a Session,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let job = &page.job;
        let mut document = page.read(session)?;
        diagnostics.extend_from_slice(document.warnings());
        diagnostics.extend(session.check(&document)?);
        let passes = session.passes(Some(&document), diagnostics)?;

        let item_names: Vec<String> = document
            .items()
            .iter()
            .map(|item| item.name().to_owned())
            .collect();
        let chosen = item_names.iter().find(|&name| *name == job.item);
        let item_name = chosen.or(item_names.first()).cloned().ok_or_else(|| {
            Diagnostic::note("there is no grammar or machine yet")
                .help("write `grammar G { S -> a S b | ε }`, or load an example")
        })?;
        document.keep_only(&item_name)?;
        Ok(Ready {
            page,
            session,
            document,
            item_name,
            item_names,
            passes,
        })
    }

    /// With all its items.
    pub(super) fn whole_document(&self) -> Result<Document> {
        self.page.read(self.session)
    }

    /// Whether a file in `format` holds the pipeline's working, as on the command line.
    pub(super) fn is_solution(&self, format: Format) -> bool {
        let shows_working = format == Format::Html || format == Format::Latex && self.page.textbook;
        shows_working && !self.page.job.passes.trim().is_empty()
    }

    fn options(&self) -> TransformOptions {
        TransformOptions {
            limit_working: true,
            textbook: self.page.textbook,
            ..TransformOptions::new(&self.page.job.passes)
        }
    }

    pub(super) fn stages(&self) -> Result<Stages> {
        self.stages_under(&self.options(), &mut ())
    }

    /// With the work of each statement. `observer` hears what the passes say.
    pub(super) fn watched_stages(&self, observer: &mut dyn Observer) -> Result<Stages> {
        let options = TransformOptions {
            statistics: true,
            statement_statistics: true,
            ..self.options()
        };
        self.stages_under(&options, observer)
    }

    fn stages_under(
        &self,
        options: &TransformOptions,
        observer: &mut dyn Observer,
    ) -> Result<Stages> {
        let wanted = self.page.job.stage;
        (self.passes).stages(self.document.clone(), options, wanted, observer)
    }

    /// The document at the chosen stage.
    pub(super) fn chosen(&self) -> Result<Document> {
        Ok(self.stages()?.document)
    }

    pub(super) fn solution(mut self, format: Format) -> Result<String> {
        let options = self.options();
        (self.passes).worked_solution_in(format, &mut self.document, &options, &mut ())
    }

    pub(super) fn solution_fragment(mut self) -> Result<String> {
        let options = self.options();
        (self.passes).worked_solution_fragment(&mut self.document, &options, &mut ())
    }
}
