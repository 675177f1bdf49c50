//! Tests that every standard pass gets from its line in the registry, and the known answers.

mod closure;
mod dispatch;
mod known_answers;
mod properties;
mod regular;
mod shared_facts;

use crate::context::{Effect, OptionKind, OptionValue, Wanted};
use crate::diagnostics::ErrorKind;
use crate::document::Document;
use crate::ir::{Item, Model};
use crate::limits::{Budget, Limits};
use crate::pipeline::{Entry, Hooks, Plan, Registry, Stage};
use crate::testing::{self, oracle, random};
use properties::plainly_holds;
use std::fmt::Write;

const OPERANDS: &str = "
grammar Other { S -> a S | c }
fa Even { final: even; (even, a) -> odd; (odd, a) -> even; (even, b) -> even; (odd, b) -> odd }
pda Nested { stack: Z; (p, a, Z) -> (p, Z B); (p, ε, Z) -> (p, ε); (p, b, B) -> (p, ε) }
";

/// For `characters`, which leaves an item without tokens as it is.
const OF_TEXT: &str = r#"
grammar List { lexer: none; token NUM = /0|[1-9][0-9]*/; skip " "; L -> NUM | L "," NUM | "no" }
"#;

/// The standard passes, and the items that `variants` gives to those which need a second.
fn registry() -> Registry {
    let mut registry = Registry::standard();
    let operand = Document::parse("other", OPERANDS).unwrap();
    registry.load(&operand).unwrap();
    registry
}

/// A standard pass or pipeline, with options.
struct Variant<'a> {
    name: &'a str,
    pipeline: String,
    takes: Model,
}

/// Each with its default options, then with each other flag or choice.
fn variants(registry: &Registry) -> Vec<Variant<'_>> {
    let mut variants = Vec::new();
    for entry in registry.entries() {
        let name = entry.name();
        let (takes, options) = match entry {
            Entry::Pass(pass) => (pass.signature.takes, &pass.signature.options[..]),
            Entry::Pipeline(_) => (Model::Grammar, &[][..]),
            Entry::Facts(_) => continue,
        };
        let mut usual = name.to_owned();
        let mut settings = vec![String::new()];
        for option in options {
            let mut values = match &option.kind {
                OptionKind::Flag => vec!["true".to_owned(), "false".to_owned()],
                OptionKind::Choice(choices) => choices.clone(),
                OptionKind::Sequence => vec!["x".to_owned()],
                OptionKind::Item(model) => {
                    let operand = match model {
                        Model::Fa => "Even",
                        Model::Pda => "Nested",
                        Model::Grammar | Model::Tm => "Other",
                    };
                    usual += &format!(":{}={operand}", option.name);
                    continue;
                }
                OptionKind::Integer | OptionKind::Symbol { .. } => continue,
            };
            values.retain(|value| OptionValue::Word(value.clone()) != option.default);
            settings.extend(
                values
                    .iter()
                    .map(|value| format!(":{}={value}", option.name)),
            );
        }
        variants.extend(settings.iter().map(|setting| Variant {
            name,
            pipeline: format!("{usual}{setting}"),
            takes,
        }));
    }
    variants
}

/// The result, what the passes said of its language, and their explanations.
fn explained(
    registry: &Registry,
    pipeline: &str,
    item: &Item,
    limits: &Limits,
) -> crate::Result<(Item, Effect, String)> {
    let budget = Budget::new(limits);
    let mut items = vec![item.clone()];
    let mut effect = Effect::KeepsLanguage;
    let mut text = String::new();
    let after_pass = &mut |stage: Stage<'_>| {
        effect = effect.max(stage.effect);
        text.extend(stage.explanation.map(|explanation| explanation.to_string()));
        Ok(())
    };
    let wanted = Wanted {
        explanation: Some(12),
        ..Wanted::default()
    };
    Plan::new(registry, pipeline, &budget)?.run(
        &mut items,
        &[],
        &budget,
        Hooks { wanted, after_pass },
    )?;
    Ok((items.remove(0), effect, text))
}

#[test]
fn snapshots() {
    let registry = registry();
    let examples = testing::examples();
    let of_text = [("list".to_owned(), Document::parse("list", OF_TEXT).unwrap())];
    for Variant {
        name,
        pipeline,
        takes,
    } in variants(&registry)
    {
        let mut text = String::new();
        let inputs: &[_] = if name == "characters" {
            &of_text
        } else {
            &examples
        };
        for (file, document) in inputs {
            for item in document
                .items()
                .iter()
                .filter(|item| Model::of(item) == takes)
            {
                let _ = writeln!(text, "==== {file}.auto");
                let (result, _, explanation) =
                    match explained(&registry, &pipeline, item, &Limits::default()) {
                        Err(error) if error.kind() == ErrorKind::Refused => {
                            let _ = writeln!(text, "{error}");
                            continue;
                        }
                        outcome => outcome.unwrap(),
                    };
                if result.to_string() == item.to_string() {
                    text.push_str("unchanged\n\n");
                } else if result.len() > 80 {
                    let _ = writeln!(
                        text,
                        "{} rows become {}, of size {}\n",
                        item.len(),
                        result.len(),
                        result.size()
                    );
                } else {
                    let _ = writeln!(text, "{item}{explanation}{result}");
                }
            }
        }
        let mut file = pipeline.replace([':', '='], "-");
        if takes != Model::Grammar && registry.get(name).unwrap().len() > 1 {
            file = format!("{}-{file}", takes.name());
        }
        testing::snapshot(name, &file, &text);
    }
}

fn random_item(model: Model, seed: u64) -> Item {
    let random = &mut fastrand::Rng::with_seed(seed);
    match model {
        Model::Grammar => random::grammar(random).into(),
        Model::Fa => random::fa(random).into(),
        _ => random::pda(random).into(),
    }
}

/// Nothing decides a Turing machine's language, so those passes have tests of their own.
fn decidable_variants(registry: &Registry) -> Vec<Variant<'_>> {
    let mut variants = variants(registry);
    variants.retain(|variant| variant.takes != Model::Tm);
    variants
}

#[test]
fn passes_keep_the_language_and_their_promises() {
    const LONGEST: usize = 4;
    let registry = registry();
    let limits = Limits {
        max_rules: 1500,
        ..Limits::default()
    };
    for Variant {
        name,
        pipeline,
        takes,
    } in decidable_variants(&registry)
    {
        let mut compared = 0;
        for seed in 0..testing::cases(100) {
            let item = random_item(takes, seed);
            let (result, effect, _) = match explained(&registry, &pipeline, &item, &limits) {
                Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => continue,
                // `regular` tests which grammars it refuses.
                Err(error) if name == "cfg-to-fa" && error.kind() == ErrorKind::Refused => {
                    compared += 1;
                    continue;
                }
                outcome => outcome.unwrap_or_else(|error| panic!("{pipeline} on {item}{error}")),
            };
            compared += 1;
            let case = format!("{pipeline} on {item}gives {result}");
            let read_back = testing::item(&result.to_string());
            assert_eq!(read_back.fingerprint(), result.fingerprint(), "{case}");
            let passes = registry
                .get(name)
                .unwrap()
                .into_iter()
                .filter_map(Entry::as_pass);
            for pass in passes.filter(|pass| pass.signature.takes == takes) {
                let mut ensured = pass.signature.ensures.iter();
                assert!(
                    result.len() > 100 || ensured.all(|&it| plainly_holds(it, &result)),
                    "{case}"
                );
            }
            let mut expected = oracle::words(&item, LONGEST);
            match effect {
                Effect::KeepsLanguage => {}
                Effect::DropsEmptyWord => _ = expected.remove(&Vec::new()),
                Effect::ChangesLanguage => {
                    assert!(
                        closure::HAVE_ORACLES.contains(&name),
                        "{name} needs an oracle of its own"
                    );
                    continue;
                }
            }
            assert_eq!(oracle::words(&read_back, LONGEST), expected, "{case}");
            // Where recursion hides a prefix without end, each run finds a little more of it.
            if takes.includes(Model::of(&result)) && pipeline != "left-factor:hidden=true" {
                let again = registry.run(&pipeline, &result, &limits).unwrap();
                assert_eq!(again.to_string(), result.to_string(), "twice: {case}");
            }
        }
        assert!(
            compared * 10 >= testing::cases(100) * 8,
            "{pipeline} ran out of budget too often to be tested"
        );
    }
}

/// The explained run also plans its joins in another way than the plain one.
#[test]
fn a_copy_of_a_standard_file_loads_quietly_and_does_the_same() {
    let standard = registry();
    let limits = Limits {
        max_rules: 1500,
        ..Limits::default()
    };
    for Variant {
        name,
        pipeline,
        takes,
    } in decidable_variants(&standard)
    {
        let mut own = registry();
        let entries = standard.get(name).unwrap();
        if entries[0]
            .as_pass()
            .is_some_and(|pass| !pass.is_declarative())
        {
            continue;
        }
        let sources: Vec<&str> = entries.into_iter().map(Entry::source).collect();
        let copy = Document::parse("copy.auto", &sources.join("\n")).unwrap();
        let warnings = own.load(&copy).unwrap();
        assert!(warnings.is_empty(), "{}", warnings[0]);
        for seed in 0..testing::cases(20) {
            let item = random_item(takes, seed);
            let expected = explained(&standard, &pipeline, &item, &limits).map(|it| it.0);
            let results = [expected, own.run(&pipeline, &item, &limits)];
            let [expected, got] = results.map(|it| {
                it.map(|item| item.to_string())
                    .map_err(|error| error.kind())
            });
            assert_eq!(got, expected, "{pipeline} on {item}");
        }
    }
}
