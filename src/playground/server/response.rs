//! Responses, each with the headers that guard the page.

use http_body_util::Full;
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};

/// No script, style or picture but our own, and no other page may frame ours.
const POLICY: &str =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) type Response = hyper::Response<Full<Bytes>>;

pub(super) fn with_body(content_type: &str, body: impl Into<Bytes>) -> Response {
    hyper::Response::builder()
        .header(
            header::CONTENT_TYPE,
            format!("{content_type}; charset=utf-8"),
        )
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store")
        .body(Full::new(body.into()))
        .expect("the headers are our own")
}

/// A status other than 200, and why.
pub(super) struct Refused {
    status: StatusCode,
    reason: String,
    allowed: Option<&'static str>,
}

impl Refused {
    pub(super) fn new(status: StatusCode, reason: impl Into<String>) -> Self {
        Refused {
            status,
            reason: reason.into(),
            allowed: None,
        }
    }

    pub(super) fn not_found() -> Self {
        Refused::new(StatusCode::NOT_FOUND, "there is no such page")
    }

    pub(super) fn method_other_than(allowed: &'static str) -> Self {
        Refused {
            allowed: Some(allowed),
            ..Refused::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "pages take GET, and /api/ takes POST",
            )
        }
    }
}

impl From<Refused> for Response {
    fn from(refused: Refused) -> Response {
        let mut response = with_body("text/plain", refused.reason + "\n");
        *response.status_mut() = refused.status;
        let allow =
            (refused.allowed).map(|methods| (header::ALLOW, HeaderValue::from_static(methods)));
        response.headers_mut().extend(allow);
        response
    }
}
