//! What `autoc table` says of a grammar. `facts` gathers it; `json` and `overview` present it, the
//! latter with a file for each part.

mod conflict;
mod conflicts;
mod cyk;
mod facts;
mod json;
mod ll;
mod lr;
mod method;
mod overview;
mod steps;

pub(crate) use facts::TableFacts;
pub use method::TableMethod;
pub(crate) use steps::ShownStep;
