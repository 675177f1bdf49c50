//! One request on one connection, bounded in size and time.

use super::routes::Routes;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use std::convert::Infallible;
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tokio::sync::Notify;
use tokio::time::{Instant, sleep, timeout};

const LONGEST_HEAD: usize = 32 << 10;
const MOST_HEADERS: usize = 64;
/// When a head is late, hyper hangs up without a word.
const HEAD_TOO_SLOW: &[u8] =
    b"HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";

/// If the client goes away, hyper drops the future of its response, and that cancels the work.
pub(super) async fn converse(mut stream: TcpStream, routes: &Routes) {
    let patience = routes.patience;
    let deadline = Instant::now() + patience;
    let answered = &Notify::new();
    let service = service_fn(|request| async move {
        let response = routes.respond(request, deadline).await;
        answered.notify_one();
        Ok::<_, Infallible>(response)
    });
    let exchange = http1::Builder::new()
        .keep_alive(false)
        .max_buf_size(LONGEST_HEAD)
        .max_headers(MOST_HEADERS)
        .timer(TokioTimer::new())
        .header_read_timeout(patience)
        .title_case_headers(true)
        .serve_connection(TokioIo::new(&mut stream), service);
    let response_is_late = async {
        answered.notified().await;
        sleep(patience).await;
    };
    let is_head_late = tokio::select! {
        ended = exchange => ended.is_err_and(|error| error.is_timeout()),
        () = response_is_late => false,
    };

    let parting = async {
        if is_head_late {
            stream.write_all(HEAD_TOO_SLOW).await?;
        }
        // Closing a socket that has unread data resets it, and the client would never see why it was refused.
        stream.shutdown().await?;
        tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
    };
    // A client that has gone away needs no answer.
    _ = timeout(patience / 5, parting).await;
}
