//! The pass manager: knows the passes, plans a pipeline, and runs it with checks after each pass.

mod pass;
mod plan;
mod registry;
mod runner;

pub use pass::Pass;
pub(crate) use plan::Plan;
pub(crate) use registry::Entry;
pub use registry::Registry;
pub(crate) use runner::{Hooks, Stage};
