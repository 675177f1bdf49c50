//! The kinds, promises and options of a pass.

use crate::analysis::Property;
use crate::context::{OptionKind, OptionValue, PassOption, SymbolName};
use crate::diagnostics::{Diagnostic, Reporter, Source, listed};
use crate::ir::Model;
use crate::rewrite::signature::{Places, Signature};
use crate::syntax::ast::{self, Name, TermKind};

/// Gives nothing if the kinds are not known, since then nothing else can be checked.
pub(super) fn signature(
    pass: &ast::Pass,
    source: &Source,
    reporter: &mut Reporter,
) -> Option<Signature> {
    if pass.kinds.is_empty() {
        reporter.push(
            Diagnostic::error("this pass does not say what it takes")
                .at(pass.name.span, "a kind must follow")
                .help(format!(
                    "write `pass {}: grammar {{`, or `fa`, `pda` or `tm`",
                    pass.name.text
                ))
                .replace_with(format!("{}: grammar", pass.name.text)),
        );
    }
    let kinds: Vec<Option<Model>> = pass.kinds.iter().map(|name| kind(name, reporter)).collect();
    let mut signature = Signature::new((*kinds.first()?)?, (*kinds.last()?)?);
    let mut places = Vec::new();
    for (names, kind, list) in [
        (&pass.requires, signature.takes, &mut signature.requires),
        (&pass.ensures, signature.gives, &mut signature.ensures),
    ] {
        for name in names {
            match property(name, kind) {
                Ok(property) => {
                    list.push(property);
                    places.push((property, name.span));
                }
                Err(fault) => reporter.push(fault),
            }
        }
    }
    signature.places = Some(Places {
        source: source.clone(),
        name: pass.name.span,
        properties: places,
    });
    for declared in &pass.options {
        let name = &declared.name;
        if signature
            .options
            .iter()
            .any(|other| other.name == name.text)
            || Property::named(&name.text).is_some()
        {
            reporter.push(
                Diagnostic::error(format!(
                    "`{}` is a property or an option already",
                    name.text
                ))
                .at(name.span, "here")
                .help("give this option another name"),
            );
        }
        signature
            .options
            .extend(option(declared).map_err(|fault| reporter.push(fault)));
    }
    Some(signature)
}

fn kind(name: &Name, reporter: &mut Reporter) -> Option<Model> {
    kind_named(name).map_err(|fault| reporter.push(fault)).ok()
}

fn kind_named(name: &Name) -> Result<Model, Diagnostic> {
    Model::named(&name.text).ok_or_else(|| {
        Diagnostic::error(format!("`{}` is not a kind of item", name.text))
            .at(name.span, "here")
            .suggest(&name.text, Model::ALL.map(Model::name))
            .help("write `grammar`, `fa`, `pda` or `tm`")
    })
}

/// The property called `name`, which must be one of items of `model`.
pub(super) fn property(name: &Name, model: Model) -> Result<Property, Diagnostic> {
    let fits = |property: &Property| Model::from(property.kind()) == model;
    let known = || Property::all().filter(fits).map(Property::name);
    let message = match Property::named(&name.text) {
        Some(property) if fits(&property) => return Ok(property),
        Some(property) => {
            format!(
                "`{}` is a property of a {}, not of {}",
                name.text,
                property.kind().name(),
                model.one()
            )
        }
        None => format!("there is no property called `{}`", name.text),
    };
    let mend = match model {
        Model::Fa => "an fa has no properties; for a deterministic one, `run determinize`".into(),
        _ => format!("{} can be {}", model.one(), listed(known())),
    };
    Err(Diagnostic::error(message)
        .at(name.span, "here")
        .suggest(&name.text, known())
        .help(mend))
}

fn option(declared: &ast::PassOption) -> Result<PassOption, Diagnostic> {
    let (kind, default) = match &declared.kinds[..] {
        [kind] if !declared.is_sequence => (OptionKind::Item(kind_named(kind)?), OptionValue::Missing),
        _ => kind_and_default(declared).ok_or_else(|| {
            Diagnostic::error("this option has no valid default")
                .at(declared.name.span, "here")
                .help("write `true`, `false`, an integer, a quoted symbol, or choices: `first | second`")
                .help("a sequence is `option word.. = \"a\" \"b\"`, and a second item `option with: grammar`")
        })?,
    };
    Ok(PassOption {
        name: declared.name.text.clone(),
        doc: declared.doc.clone(),
        kind,
        default,
    })
}

/// The default gives the option its type.
fn kind_and_default(declared: &ast::PassOption) -> Option<(OptionKind, OptionValue)> {
    let first = declared.values.first()?;
    let symbol = |value: &ast::Term| {
        let nonterminal = matches!(value.kind, TermKind::Angled);
        (nonterminal || matches!(value.kind, TermKind::Quoted)).then(|| SymbolName {
            name: value.text.clone(),
            nonterminal,
        })
    };
    if declared.is_sequence {
        let values = declared
            .values
            .iter()
            .filter(|value| !matches!(value.kind, TermKind::Epsilon));
        let symbols = values.map(symbol).collect::<Option<_>>()?;
        return Some((OptionKind::Sequence, OptionValue::Symbols(symbols)));
    } else if declared.values[1..]
        .iter()
        .any(|value| symbol(value).is_some())
    {
        return None;
    }
    let texts = || declared.values.iter().map(|value| value.text.clone());
    let kind = match first.kind {
        TermKind::Name if texts().all(|text| text == "true" || text == "false") => OptionKind::Flag,
        _ if declared.values.len() > 1 => OptionKind::Choice(texts().collect()),
        TermKind::Integer => OptionKind::Integer,
        _ => OptionKind::Symbol {
            nonterminal: symbol(first)?.nonterminal,
        },
    };
    let default = kind.parse(&first.text, true)?;
    Some((kind, default))
}
