//! The playground's server, spoken to in plain HTTP.

use crate::support::autoc;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;

/// Counts for ever, with no pattern that could prove it.
pub(super) const ENDLESS: &str = "tm Count { start: up; final: never
    (up, 1) -> (up, 0, L); (up, *) -> (back, 1, R); (back, _) -> (up, _, L); (back, *) -> (back, *, R) }";

pub(super) struct Server {
    process: Child,
    /// `127.0.0.1:PORT`
    host: String,
}

impl Server {
    pub(super) fn start(args: &[&str]) -> Server {
        Server::with_clock("work", args)
    }

    fn with_clock(clock: &str, args: &[&str]) -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_autoc"));
        command
            .args(["serve", "--port=0"])
            .args(args)
            .env("AUTOC_TEST_CLOCK", clock)
            .current_dir(env!("CARGO_MANIFEST_DIR"));
        let mut process = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address = BufReader::new(process.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Server {
            process,
            host: address
                .strip_prefix("http://")
                .unwrap()
                .trim_end_matches('/')
                .to_owned(),
        }
    }

    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    fn request(&self, method_and_path: &str, headers: &str, body: &str) -> TcpStream {
        let (host, length) = (&self.host, body.len());
        self.send(&format!(
            "{method_and_path} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length}\r\n{headers}\r\n{body}"
        ))
    }

    pub(super) fn ask(&self, action: &str, body: &Value) -> Value {
        let (status, body) =
            response(self.request(&format!("POST /api/{action}"), "", &body.to_string()));
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The status and the body.
fn response(mut stream: TcpStream) -> (u16, String) {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    (
        text[9..12].parse().unwrap(),
        text.split_once("\r\n\r\n").unwrap().1.to_owned(),
    )
}

#[test]
fn it_serves_its_page_on_loopback_and_no_file_but_the_one_given() {
    let server = Server::start(&["examples/expr.auto", "--passes=cnf"]);
    assert!(server.host.starts_with("127.0.0.1:"));
    let (status, page) = response(server.request("GET /?x=1", "", ""));
    assert!(status == 200 && page.contains("autoc playground"));
    assert_eq!(
        response(server.request("HEAD /app.js", "", "")),
        (200, String::new())
    );
    for path in [
        "/Cargo.toml",
        "/../Cargo.toml",
        "/examples/expr.auto",
        "/page/app.js",
    ] {
        assert_eq!(
            response(server.request(&format!("GET {path}"), "", "")).0,
            404,
            "{path}"
        );
    }
    let given = &server.ask("setup", &Value::Null)["value"]["given"];
    assert_eq!(given["text"], include_str!("../../../examples/expr.auto"));
    assert_eq!(given["passes"], "cnf");
}

#[test]
fn a_grammar_imports_no_file() {
    let directory = tempfile::tempdir().unwrap();
    let [antlr, lark] = [
        ("Part.g4", "grammar Part; part : 'secret' ;"),
        ("part.lark", "part: \"secret\""),
    ]
    .map(|(name, text)| {
        let path = directory.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    });
    let server = Server::start(&[]);
    for (name, text) in [
        (
            antlr.with_file_name("G.g4"),
            "grammar G; import Part; s : part ;",
        ),
        (
            lark.with_file_name("g.lark"),
            "%import .part.part\nstart: part",
        ),
    ] {
        std::fs::write(&name, text).unwrap();
        assert!(autoc(&[name.to_str().unwrap()], "").ok().contains("secret"));
        let answer = server
            .ask("compile", &json!({"name": name, "text": text}))
            .to_string();
        assert!(
            answer.contains("cannot be opened from here") && !answer.contains("secret"),
            "{answer}"
        );
    }
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start(&[]);
    let status =
        |headers: &str| response(server.send(&format!("GET / HTTP/1.1\r\n{headers}\r\n"))).0;
    assert_eq!(
        status("Host: localhost:81\r\nOrigin: http://localhost:81\r\n"),
        200
    );
    for headers in [
        "",
        "Host: example.test\r\n",
        "Host: localhost.example.test:81\r\n",
        "Host: localhost:81@example.test\r\n",
        "Host: localhost\r\nHost: example.test\r\n",
        "Host: localhost:81\r\nOrigin: http://example.test\r\n",
        "Host: localhost:81\r\nOrigin: http://localhost:82\r\n",
        "Host: localhost:81\r\nOrigin: null\r\n",
    ] {
        assert_eq!(status(headers), 403, "{headers}");
    }
}

#[test]
fn malformed_and_oversized_requests_are_refused() {
    let server = Server::start(&[]);
    let post = |headers: &str| {
        server.send(&format!(
            "POST /api/compile HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n"
        ))
    };
    for (expected, stream) in [
        (400, server.send("\u{1}\u{2}\r\n\r\n")),
        (400, server.request("POST /api/compile", "", "{")),
        (
            400,
            server.request("POST /api/write", "", r#"{"job": {}, "format": "png"}"#),
        ),
        (404, server.request("POST /api/other", "", "")),
        (405, server.request("GET /api/setup", "", "")),
        (400, post("Content-Length: 1\r\nContent-Length: 2")),
        (400, post("Content-Length: 99999999999999999999")),
        (
            413,
            post("Content-Length: 9999999999\r\nExpect: 100-continue"),
        ),
        (
            413,
            post(&format!(
                "Transfer-Encoding: chunked\r\n\r\n500000\r\n{}",
                "a".repeat(5 << 20)
            )),
        ),
        (431, post(&"A: b\r\n".repeat(100))),
        (
            413,
            server.request("POST /api/open", "", &"a".repeat(5 << 20)),
        ),
        (431, post(&format!("Cookie: {}", "a".repeat(100_000)))),
    ] {
        assert_eq!(response(stream).0, expected);
    }
}

#[test]
fn a_body_may_come_in_chunks_or_wait_for_leave() {
    let server = Server::start(&[]);
    let post = "POST /api/compile HTTP/1.1\r\nHost: localhost";
    let (first, second) = (r#"{"text": "S"#, r#" -> a"}"#);
    let chunks = [first, second, ""].map(|chunk| format!("{:x}\r\n{chunk}\r\n", chunk.len()));
    let chunked = server.send(&format!(
        "{post}\r\nTransfer-Encoding: chunked\r\n\r\n{}",
        chunks.concat()
    ));

    let body = [first, second].concat();
    let length = body.len();
    let mut waiting = server.send(&format!(
        "{post}\r\nContent-Length: {length}\r\nExpect: 100-continue\r\n\r\n"
    ));
    let mut leave = *b"HTTP/1.1 ... Continue\r\n\r\n";
    waiting.read_exact(&mut leave).unwrap();
    assert_eq!(&leave, b"HTTP/1.1 100 Continue\r\n\r\n");
    waiting.write_all(body.as_bytes()).unwrap();

    for (status, answer) in [chunked, waiting].map(response) {
        assert!(status == 200 && answer.contains("1 rule"), "{answer}");
    }
}

#[test]
fn a_wrong_method_is_told_the_right_one() {
    let server = Server::start(&[]);
    for (request, allowed) in [("GET /api/setup", "POST"), ("PUT /", "GET, HEAD")] {
        let mut text = String::new();
        server
            .request(request, "", "")
            .read_to_string(&mut text)
            .unwrap();
        for header in [
            &format!("Allow: {allowed}\r"),
            "Date: ",
            "Content-Security-Policy: default-src 'self'",
        ] {
            assert!(text.contains(&format!("\n{header}")), "{text}");
        }
    }
}

/// These runs have all the time there is, so only hanging up frees their slots.
#[test]
fn a_dropped_request_gives_up_its_work() {
    let server = Server::start(&["--timeout=1e9"]);
    let endless = json!({"job": {"text": ENDLESS}, "words": ["0"]}).to_string();
    let abandoned = [(); 2].map(|()| server.request("POST /api/run", "", &endless));
    // Requests are taken up in order, so by now both are running.
    server.ask("compile", &json!({"text": "S -> a"}));
    drop(abandoned);
    let answer = server.ask("run", &json!({"job": {"text": "S -> a"}, "words": ["a"]}));
    assert_eq!(answer["value"]["verdict"], "accept");
}

#[test]
fn stalled_clients_and_endless_machines_leave_it_answering() {
    let server = Server::start(&["--timeout=0.02"]);
    let stalled: Vec<_> = (0..20)
        .map(|_| server.send("POST /api/compile HTTP/1.1\r\nHost: loc"))
        .collect();
    thread::scope(|scope| {
        let run = || server.ask("run", &json!({"job": {"text": ENDLESS}, "words": ["0"]}));
        let runs = [(); 4].map(|()| scope.spawn(run));
        assert_eq!(
            server.ask("compile", &json!({"text": "grammar G { S -> a }"}))["value"]["stages"][0]["size"],
            "1 rule"
        );
        runs.into_iter()
            .for_each(|run| assert_eq!(run.join().unwrap()["value"]["verdict"], "unknown"));
    });
    drop(stalled);
}

/// The request never ends, so the answer is the same however long it takes.
#[test]
fn a_stalled_client_is_turned_away() {
    let server = Server::with_clock("real", &[]);
    let in_head = server.send("POST /api/compile HTTP/1.1\r\nHost: loc");
    let in_body =
        server.send("POST /api/compile HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{");
    assert_eq!(
        [in_head, in_body].map(|stream| response(stream).0),
        [408; 2]
    );
}

#[test]
fn a_pipeline_that_fails_keeps_its_earlier_stages() {
    let text = "grammar G { S -> a | T; T -> b }\npass grow: grammar { changes-language; add A -> x.. x.. if A -> x.. }";
    let answer = Server::start(&[]).ask(
        "compile",
        &json!({"text": text, "passes": "eliminate-unit,grow"}),
    );
    assert_eq!(answer["value"]["stages"][1]["title"], "eliminate-unit");
    assert_eq!(answer["value"]["stage"], 1);
    assert!(
        answer["diagnostics"][0]["message"]
            .as_str()
            .unwrap()
            .contains("reached the limit"),
        "{answer}"
    );
}

#[test]
fn long_names_count_against_memory() {
    let pass = "pass twice: grammar { changes-language; map A -> x.. to A -> x.. x.. }";
    let text = format!("grammar G {{ S -> {} }}\n{pass}", "a".repeat(100_000));
    let job = json!({"text": text, "passes": (["twice"; 20].join(","))});
    let answer = Server::start(&["--max-memory=1"]).ask("compile", &job);
    assert_eq!(answer["value"]["stage"], 3);
    assert_eq!(
        answer["diagnostics"][0]["help"],
        json!(["raise the limit with --max-memory"])
    );
}

#[test]
fn a_bad_reading_flag_is_named() {
    let answer = Server::start(&[]).ask(
        "compile",
        &json!({"text": "S -> a", "reading": {"encoding": "morse"}}),
    );
    let message = answer["diagnostics"][0]["message"].as_str().unwrap();
    assert!(
        message.starts_with("invalid value 'morse' for '--encoding"),
        "{message}"
    );
}

#[test]
fn places_count_as_javascript_does() {
    let text = "grammar G {\n  S -> \"😀\" aSb\n}";
    let answer = Server::start(&[]).ask("compile", &json!({"name": "g.auto", "text": text}));
    assert_eq!(
        answer["diagnostics"][0]["place"],
        json!({"start": 24, "end": 27, "line": 2})
    );
}

#[test]
fn a_download_is_what_the_command_line_writes() {
    let (server, text) = (Server::start(&[]), "grammar G { S -> a S b | ε }");
    for format in ["auto", "json", "svg", "latex", "html"] {
        let answer = server.ask(
            "write",
            &json!({"job": {"text": text, "passes": "cnf"}, "format": format}),
        );
        assert_eq!(
            answer["value"]["text"],
            autoc(&["--passes=cnf", "--emit", format], text).ok(),
            "{format}"
        );
    }
}

#[test]
fn a_download_keeps_just_the_tests_that_fit_its_stage() {
    let server = Server::start(&[]);
    let text = include_str!("../../../examples/power.auto");
    let download = |stage: usize| {
        let job = json!({"text": text, "passes": "tm-to-single-tape", "stage": stage});
        server.ask("write", &json!({"job": job, "format": "auto"}))
    };
    assert_eq!(download(0)["value"]["text"], autoc(&[], text).ok());

    let answer = download(1);
    let converted = answer["value"]["text"].as_str().unwrap();
    assert_eq!(converted, autoc(&["--passes=tm-to-single-tape"], text).ok());
    autoc(&["test"], converted).ok();
    let note = answer["diagnostics"][0]["message"].as_str().unwrap();
    assert!(note.starts_with("left out"), "{note}");
}

#[test]
fn every_example_is_offered() {
    let answer = Server::start(&[]).ask("setup", &json!({}));
    let offered = answer["value"]["examples"].as_array().unwrap();
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let mut names: Vec<String> = folder
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| name.ends_with(".auto"));
    names.sort();
    assert_eq!(
        offered
            .iter()
            .map(|example| example["name"].as_str().unwrap())
            .collect::<Vec<_>>(),
        names
    );
}

#[test]
fn a_busy_port_or_a_missing_file_is_an_error() {
    let server = Server::start(&[]);
    let port = server.host.split_once(':').unwrap().1;
    let refusal = autoc(&["serve", "--port", port], "").fails(2);
    assert!(
        refusal.contains(&format!("port {port} is already in use")) && refusal.contains("--port 0"),
        "{refusal}"
    );
    assert!(
        autoc(&["serve", "--port=0", "nowhere.auto"], "")
            .fails(2)
            .contains("cannot read nowhere.auto")
    );
}
