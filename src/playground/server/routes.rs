//! Who may ask, what they may ask for, and how many jobs run at once.

use super::assets;
use super::response::{Refused, Response, with_body};
use crate::CancelToken;
use crate::playground::api::{Playground, Refusal};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderMap};
use hyper::{Method, Request, StatusCode};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;
use tokio::time::{Instant, timeout, timeout_at};

const LONGEST_BODY: usize = 4 << 20;
/// Together with the limits, these bound the server's memory. Whatever runs words has slots of its own, so that
/// endless machines cannot hold up the editor.
const MOST_RUNS: usize = 2;
const MOST_OTHER_JOBS: usize = 3;
const RUNS: [&str; 3] = ["run", "words", "compare"];

pub(super) struct Routes {
    playground: Playground,
    pub(super) patience: Duration,
    runs: Arc<Semaphore>,
    other_jobs: Arc<Semaphore>,
}

struct CancelOnDrop(CancelToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Routes {
    pub(super) fn new(playground: Playground, patience: Duration) -> Self {
        Routes {
            playground,
            patience,
            runs: Semaphore::new(MOST_RUNS).into(),
            other_jobs: Semaphore::new(MOST_OTHER_JOBS).into(),
        }
    }

    /// The whole request must have come by the `deadline`.
    pub(super) async fn respond(&self, request: Request<Incoming>, deadline: Instant) -> Response {
        self.route(request, deadline)
            .await
            .unwrap_or_else(Response::from)
    }

    async fn route(
        &self,
        request: Request<Incoming>,
        deadline: Instant,
    ) -> Result<Response, Refused> {
        let (head, body) = request.into_parts();
        if !is_from_our_page(&head.headers) {
            let reason = "the playground answers only its own page, on localhost";
            return Err(Refused::new(StatusCode::FORBIDDEN, reason));
        }
        let path = head.uri.path();
        match (head.method, path.strip_prefix("/api/")) {
            (Method::GET | Method::HEAD, None) => {
                let (content_type, text) = assets::at(path).ok_or_else(Refused::not_found)?;
                Ok(with_body(content_type, text))
            }
            (Method::POST, Some(action)) => {
                let late = |_| {
                    Refused::new(
                        StatusCode::REQUEST_TIMEOUT,
                        "the request took too long to arrive",
                    )
                };
                let body = timeout_at(deadline, receive(body)).await.map_err(late)??;
                let json = self.work(action.to_owned(), body).await?;
                Ok(with_body("application/json", json))
            }
            (_, None) => Err(Refused::method_other_than("GET, HEAD")),
            (_, Some(_)) => Err(Refused::method_other_than("POST")),
        }
    }

    async fn work(&self, action: String, body: Bytes) -> Result<String, Refused> {
        let slots = match RUNS.contains(&action.as_str()) {
            true => &self.runs,
            false => &self.other_jobs,
        };
        let busy = |_| {
            Refused::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "the playground is busy; try again in a moment",
            )
        };
        let slot = timeout(self.patience, slots.clone().acquire_owned())
            .await
            .map_err(busy)?;

        let wanted = CancelOnDrop(CancelToken::default());
        let mut playground = self.playground.clone();
        playground.session = playground.session.with_cancel_token(wanted.0.clone());
        let job = tokio::task::spawn_blocking(move || {
            // The slot is held until the work has really stopped.
            let _slot = slot;
            playground.answer(&action, &body)
        });
        match job.await {
            Ok(Ok(json)) => Ok(json),
            Ok(Err(Refusal::NoSuchAction)) => Err(Refused::not_found()),
            Ok(Err(Refusal::Malformed(reason))) => {
                Err(Refused::new(StatusCode::BAD_REQUEST, reason))
            }
            Err(_) => Err(Refused::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "autoc has a bug; its terminal says where",
            )),
        }
    }
}

/// A body that is said to be too long is refused before any of it is asked for.
async fn receive(body: Incoming) -> Result<Bytes, Refused> {
    let too_long = || {
        let megabytes = LONGEST_BODY >> 20;
        let reason =
            format!("the playground takes up to {megabytes} MB; the command line takes more");
        Refused::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
    };
    if body.size_hint().lower() > LONGEST_BODY as u64 {
        return Err(too_long());
    }
    match Limited::new(body, LONGEST_BODY).collect().await {
        Ok(whole) => Ok(whole.to_bytes()),
        Err(error) if error.is::<LengthLimitError>() => Err(too_long()),
        Err(_) => Err(Refused::new(
            StatusCode::BAD_REQUEST,
            "the request ended early",
        )),
    }
}

/// Another site's page betrays itself by its Origin, or by its Host if it has pointed its own name at this machine.
/// Any port will do, since the user may have forwarded ours.
fn is_from_our_page(headers: &HeaderMap) -> bool {
    let values =
        |name| (headers.get_all(name).iter()).map(|value| value.to_str().unwrap_or_default());
    let [host] = Vec::from_iter(values(header::HOST))[..] else {
        return false;
    };
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    let is_ours = |ours: &&str| name.eq_ignore_ascii_case(ours);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(is_ours)
        && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host))
}
