//! What `analyze`, `table` and `equiv` say of the chosen stage.

use super::job::Ready;
use crate::{
    AnalyzeOptions, CompareOptions, Diagnostic, Error, Frame, Input, ReadOptions, Result,
    TableMethod, TableOptions, Verdict,
};
use serde::{Deserialize, Serialize};

/// In each list of a proof.
const PROOF_LINES: usize = 40;

pub(super) fn analysis(ready: &Ready<'_>) -> Result<String> {
    let document = ready.chosen()?;
    let report = (ready.session).analyze(document.only_item()?, &AnalyzeOptions::default())?;
    report.html_fragment()
}

#[derive(Deserialize)]
pub(super) struct WhichTable {
    method: String,
    word: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Table {
    html: String,
    verdict: Option<&'static str>,
    frames: Vec<Frame>,
}

pub(super) fn table(
    ready: Ready<'_>,
    which: WhichTable,
    said: &mut Vec<Diagnostic>,
) -> Result<Table> {
    let method = TableMethod::named(&which.method);
    let options = TableOptions {
        method: method.ok_or_else(|| Error::new("there is no such kind of table"))?,
        word: which.word.map(Input::Text),
        ..TableOptions::default()
    };
    let document = ready.chosen()?;
    // The editor shows those about the text.
    said.clear();
    let table = ready.session.table(&document, &options, said)?;
    Ok(Table {
        html: table.html_fragment()?,
        verdict: table.verdict().map(Verdict::name),
        frames: table.frames(),
    })
}

/// What the chosen stage is compared with.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Other {
    /// An item of the editor's text, before any pass.
    Item(String),
    /// A file in any format.
    Text(String),
}

#[derive(Deserialize)]
pub(super) struct Pair {
    other: Other,
}

#[derive(Serialize)]
pub(super) struct Compared {
    /// What `equiv` prints, with any proof.
    text: String,
    /// What `equiv --emit=json` prints.
    found: serde_json::Value,
}

pub(super) fn compare(
    ready: Ready<'_>,
    Pair { other }: Pair,
    said: &mut Vec<Diagnostic>,
) -> Result<Compared> {
    let session = ready.session;
    let stages = ready.stages()?;
    said.clear();
    let (second, second_name) = match other {
        Other::Item(name) => {
            let mut document = ready.whole_document()?;
            document.keep_only(&name)?;
            (document, format!("`{name}`"))
        }
        Other::Text(text) => {
            let name = "the other text";
            let document = session.read(name, text, &ReadOptions::default())?;
            said.extend_from_slice(document.warnings());
            (document, name.to_owned())
        }
    };
    let items = [stages.document.only_item()?, second.only_item()?];
    let first_name = match stages.chosen {
        0 => format!("`{}`", ready.item_name),
        stage => format!(
            "`{}` after {}",
            ready.item_name, stages.summaries[stage].title
        ),
    };
    let options = CompareOptions {
        explain: Some(PROOF_LINES),
        ..CompareOptions::default()
    };
    let comparison = session.compare_named(items, [first_name, second_name], &options, said)?;
    Ok(Compared {
        text: comparison.to_string(),
        found: serde_json::json!(comparison),
    })
}
