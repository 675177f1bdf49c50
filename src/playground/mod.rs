//! The playground: a page, the requests that it makes, and a server on the loopback interface for
//! both. `bindings/web` answers the same requests inside the browser.
//!
//! Nothing is kept between requests and no file is opened. Each request brings the editor's whole
//! text, and has limits of its own. All the work is done through the public API.

mod api;
#[cfg(feature = "cli")]
mod server;

pub use api::answer_in_browser;
#[cfg(feature = "cli")]
pub(crate) use api::{Job, Playground};
#[cfg(feature = "cli")]
pub(crate) use server::{listen, serve};
