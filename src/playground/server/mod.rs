//! `autoc serve`: hyper on one thread, and each request's work on a thread of its own.

mod assets;
mod connection;
mod response;
mod routes;

use super::api::Playground;
use crate::{Diagnostic, Error, Result};
use routes::Routes;
use std::convert::Infallible;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;

const MOST_CONNECTIONS: usize = 128;
/// How long a client may take over its request or the response, and how long a job may wait for its turn.
const PATIENCE: Duration = Duration::from_secs(5);
/// As much as the command line's main thread has.
const STACK_SIZE: usize = 8 << 20;

/// Under the tests' clock (`limits/clock.rs`) waiting takes no time, so a slow machine is never turned away.
fn patience() -> Duration {
    let is_under_test = cfg!(debug_assertions)
        && std::env::var_os("AUTOC_TEST_CLOCK").is_some_and(|clock| clock == "work");
    if is_under_test {
        Duration::from_secs(u32::MAX.into())
    } else {
        PATIENCE
    }
}

/// Port 0 is any free port.
pub(crate) fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        let message = match error.kind() {
            ErrorKind::AddrInUse => format!("port {port} is already in use"),
            _ => format!("cannot listen on port {port}: {error}"),
        };
        Diagnostic::error(message)
            .help("choose another with --port, or any free one with --port 0")
            .into()
    })
}

/// Answers requests for ever, once it has started.
pub(crate) fn serve(listener: TcpListener, playground: Playground) -> Result<Infallible> {
    let routes = Arc::new(Routes::new(playground, patience()));
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_SIZE)
        .build()
        .and_then(|runtime| runtime.block_on(accept(listener, routes)))
        .map_err(|error| Error::new(format!("cannot start the server: {error}")))
}

async fn accept(listener: TcpListener, routes: Arc<Routes>) -> io::Result<Infallible> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let connections = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    loop {
        let slot = connections.clone().acquire_owned().await;
        let Ok((stream, _)) = listener.accept().await else {
            // The process is most likely out of file descriptors, until some connection ends.
            tokio::time::sleep(PATIENCE / 100).await;
            continue;
        };
        let routes = routes.clone();
        tokio::spawn(async move {
            connection::converse(stream, &routes).await;
            drop(slot);
        });
    }
}
