//! The pass manager: knows the passes, plans a pipeline, and runs it with checks after each pass.

mod entry;
mod pass;
mod plan;
mod registry;
mod runner;

pub(crate) use entry::{Entry, Standard};
pub use pass::Pass;
pub(crate) use plan::Plan;
pub use registry::Registry;
pub(crate) use runner::{Hooks, Stage};
