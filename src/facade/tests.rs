//! What the facade adds to the layers under it: cancelling, and documents that follow their items.

mod texts;

use crate::{
    CancelToken, Document, ErrorKind, Format, Limits, Observer, RunOptions, Session, Stage,
    TransformOptions, WordsOptions,
};
use std::time::Duration;

/// It accepts nothing, and never halts or repeats itself on any word.
const COUNTER: &str = "tm Counter {
  start: right; final: never; input: 0 1
  (right, 0) -> (right, 0, R); (right, 1) -> (right, 1, R); (right, _) -> (carry, _, L)
  (carry, 1) -> (carry, 0, L); (carry, 0) -> (right, 1, R); (carry, _) -> (right, 1, R)
}";

fn parsed(text: &str) -> Document {
    Document::parse("test.auto", text).unwrap()
}

/// Only its token can stop it.
fn patient() -> Session {
    Session::new(Limits {
        timeout: Duration::from_secs(1 << 30),
        max_steps: u64::MAX - 1,
        ..Limits::default()
    })
}

/// Cancels at the first sign of work, and counts the stages.
struct Impatient(CancelToken, usize);

impl Observer for Impatient {
    fn stage(&mut self, _: &Stage<'_>) {
        self.0.cancel();
        self.1 += 1;
    }

    fn progress(&mut self, _: u64) {
        self.0.cancel();
    }
}

#[test]
fn a_cancelled_pipeline_runs_no_further_pass() {
    let session = patient();
    let mut observer = Impatient(session.cancel_token(), 0);
    let mut document = parsed("grammar G { S -> a S b | ε }");
    let options = TransformOptions::new("simplify, cnf");
    let error = session
        .transform(&mut document, &options, &mut observer)
        .unwrap_err();
    assert_eq!((error.kind(), observer.1), (ErrorKind::Cancelled, 1));
}

#[test]
fn a_cancelled_run_has_no_outcome() {
    let session = patient();
    let document = parsed(COUNTER);
    let mut recognizer = session.recognizer(&document.items[0]).unwrap();
    let word = "0".into();
    let outcome = recognizer.run(
        &word,
        &RunOptions::default(),
        &mut Impatient(session.cancel_token(), 0),
    );
    assert_eq!(outcome.err().unwrap().kind(), ErrorKind::Cancelled);
}

/// Each of these runs the machine on a budget that is derived from its own, and would never end.
#[test]
fn another_thread_stops_searches_within_searches() {
    let document = parsed(COUNTER);
    let item = &document.items[0];
    let compare = |session: &Session| {
        session
            .compare([item, item], &Default::default(), &mut ())
            .map(drop)
    };
    let list = |session: &Session| {
        let mut words = session.words(item, &WordsOptions::default(), &mut ())?;
        words.next_word(&mut ()).map(drop)
    };
    for work in [&compare as &dyn Fn(&Session) -> crate::Result<()>, &list] {
        let session = patient();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(Duration::from_millis(50));
                session.cancel_token().cancel();
            });
            assert_eq!(work(&session).unwrap_err().kind(), ErrorKind::Cancelled);
        });
    }
}

#[test]
fn a_new_token_revives_a_session() {
    let session = Session::default();
    let document = parsed("grammar G { S -> a }");
    session.cancel_token().cancel();
    assert!(session.clone().check(&document).is_err());
    assert!(
        session
            .with_cancel_token(CancelToken::default())
            .check(&document)
            .is_ok()
    );
}

#[test]
fn a_format_writes_just_the_kinds_that_it_says_it_holds() {
    for text in [
        "grammar G { S -> a }",
        "pda P { final: q; (p, a, ε) -> (q, ε) }",
        COUNTER,
    ] {
        let document = parsed(text);
        let kind = document.items[0].kind();
        for format in Format::all() {
            let written = patient().write(&document, format, &mut ());
            assert_eq!(written.is_ok(), format.holds(kind), "{format:?} {kind:?}");
        }
    }
}

#[test]
fn no_two_formats_share_a_name() {
    for format in Format::all() {
        for name in format.aliases().iter().chain([&format.name()]) {
            assert_eq!(Format::named(name), Some(format));
        }
    }
}
