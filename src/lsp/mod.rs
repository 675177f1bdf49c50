//! The language server: the protocol, version 3.17, over [`crate::editor`].
//!
//! One thread reads messages and keeps the open texts, and never works on them. Each request and each check runs on a
//! worker, on the version that was current when it came, and under a token that the next edit cancels.

mod client;
#[cfg(any(test, fuzzing))]
mod exercise;
mod features;
mod lines;
mod pool;
mod server;
mod snapshot;
mod tokens;
mod workspace;

#[cfg(fuzzing)]
pub use exercise::exercise;

use crate::{Files, Session};
use client::Client;
use lsp_server::Message;
use pool::Pool;
use server::Server;
use std::io::{self, ErrorKind};

/// Serves standard input until it ends or says `exit`, and tells whether `shutdown` came first. `disk` has the files
/// that are not open.
pub(crate) fn serve(session: Session, disk: impl Files + 'static) -> io::Result<bool> {
    let client = Client::new(|message| {
        // A client that has gone closes the input too, and that ends the loop.
        let _ = message.write(&mut io::stdout().lock());
    });
    let pools = [Pool::with_threads(3)?, Pool::with_threads(2)?];
    let mut server = Server::new(session, disk, client.clone(), pools);
    let mut input = io::stdin().lock();
    loop {
        match Message::read(&mut input) {
            Ok(Some(Message::Notification(it))) if it.method == "exit" => break,
            Ok(Some(message)) => server.handle(message),
            Ok(None) => break,
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                let reason: String = error.to_string().chars().take(200).collect();
                client.complain(&format!("a message could not be read: {reason}"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(server.is_shut_down())
}
