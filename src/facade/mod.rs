//! All that the commands do, with no I/O: the public API, and the only way in for a front end.
//!
//! Each file is one capability, and adds its methods to [`Session`].

mod analyze;
mod check;
mod compare;
mod drawing;
pub mod editor;
mod example;
mod format;
mod frames;
mod grade;
mod imports;
mod letters;
mod observer;
mod pass_test;
mod passes;
mod random_test;
mod read;
mod run;
mod session;
mod stage;
mod table;
mod test;
#[cfg(test)]
mod tests;
mod transform;
mod words;
mod working;
mod write;

pub use analyze::{AnalyzeOptions, Report};
pub use compare::{CompareOptions, Comparison, Difference, Pairing, Side};
pub use format::keywords;
pub use frames::{Frame, FrameRow};
pub use grade::{GradeOptions, Grader};
pub use observer::Observer;
pub use passes::{PassInfo, Passes, starter_pass};
pub use random_test::{RandomOptions, RandomTest};
pub use run::Recognizer;
pub use session::Session;
pub use stage::{Stage, Statistics};
pub use table::{ParseTable, TableOptions};
pub use test::{TestResult, Tests};
pub use transform::TransformOptions;
pub use words::{Word, Words, WordsOptions};
pub use working::{StageSummary, Stages, StatementWork};
pub use write::{HTML_THEME, Written};
