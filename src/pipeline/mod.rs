//! The pass manager: knows the passes, plans a pipeline, and runs it with checks after each pass.

mod directives;
mod dispatch;
mod entry;
mod host;
mod lexicon;
mod loading;
mod manager;
mod pass;
mod plan;
mod registry;
mod settings;
mod stage;

pub(crate) use entry::{Entry, Standard};
pub(crate) use manager::Hooks;
pub use pass::Pass;
pub(crate) use plan::{Methods, Plan};
pub use registry::Registry;
pub(crate) use stage::Stage;
