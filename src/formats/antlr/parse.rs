//! The syntax of a `.g4` file, down to the heads of its rules, as ANTLR 4.13's own grammar has it.

use super::alternatives::Body;
use super::cursor::Cursor;
use super::file::{File, Kind, Omission, Rule, Word, is_token_name};
use super::options::{named_action, options, value};
use crate::diagnostics::{Diagnostic, Result, Source, shortened};
use crate::ir::Token;
use crate::limits::Budget;

pub(super) fn parse(source: &Source, budget: &Budget) -> Result<(File, Vec<Diagnostic>)> {
    let mut cursor = Cursor::new(source, budget)?;
    let mut file = header(&mut cursor)?;
    let mut mode = Token::FIRST_MODE.to_owned();
    while !cursor.scanner.rest().is_empty() {
        if cursor.take_keyword("mode")? {
            mode = cursor.name("the mode's name")?.text;
            cursor.expect(";")?;
        } else if !prequel(&mut cursor, &mut file)? {
            let rule = rule(&mut cursor, &mode)?;
            check_kind(&cursor, &rule, file.kind)?;
            file.rules.push(rule);
        }
    }
    Ok((file, cursor.warnings))
}

fn header(cursor: &mut Cursor<'_>) -> Result<File> {
    let kind = if cursor.take_keyword("lexer")? {
        Kind::Lexer
    } else if cursor.take_keyword("parser")? {
        Kind::Parser
    } else {
        Kind::Combined
    };
    if !cursor.take_keyword("grammar")? {
        let mend = "an ANTLR file begins with `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`";
        return Err(cursor.scanner.expected("`grammar`").help(mend).into());
    }
    let name = cursor.name("the grammar's name")?;
    cursor.expect(";")?;
    Ok(File {
        source: cursor.scanner.source.clone(),
        kind,
        name,
        vocabulary: None,
        is_caseless: false,
        imports: Vec::new(),
        declared: Vec::new(),
        rules: Vec::new(),
        omissions: Vec::new(),
    })
}

/// Reads options, an import, `tokens`, `channels` or a named action, and says whether one came next.
fn prequel(cursor: &mut Cursor<'_>, file: &mut File) -> Result<bool> {
    if cursor.take_section("options")? {
        for (name, value) in options(cursor)? {
            match name.text.as_str() {
                "tokenVocab" => file.vocabulary = Some(value),
                "caseInsensitive" => file.is_caseless = truth(cursor, &value)?,
                "superClass" => {
                    let span = name.span.to(value.span);
                    file.omissions.push((Omission::SuperClass, span));
                }
                _ => {}
            }
        }
    } else if cursor.take_keyword("import")? {
        loop {
            let mut name = cursor.name("a grammar's name")?;
            if cursor.take("=")? {
                name = cursor.name("a grammar's name")?;
            }
            file.imports.push(name);
            if !cursor.take(",")? {
                break cursor.expect(";")?;
            }
        }
    } else if cursor.take_section("tokens")? {
        file.declared.extend(names(cursor)?);
    } else if cursor.take_section("channels")? {
        names(cursor)?;
    } else if cursor.sees("@") {
        file.omissions.extend(named_action(cursor, file.kind)?);
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// The rest of `tokens { A, B }`.
fn names(cursor: &mut Cursor<'_>) -> Result<Vec<Word>> {
    let mut names = Vec::new();
    while !cursor.take("}")? {
        names.push(cursor.name("a name or `}`")?);
        if !cursor.take(",")? && !cursor.sees("}") {
            let mend = "ANTLR 4 lists only names here, as in `tokens { A, B }`";
            return Err(cursor.scanner.expected("`,` or `}`").help(mend).into());
        }
    }
    Ok(names)
}

fn truth(cursor: &Cursor<'_>, value: &Word) -> Result<bool> {
    value.text.parse().map_err(|_| {
        let message = format!("`caseInsensitive` cannot be `{}`", shortened(&value.text));
        cursor.fault(message, value.span, "write `true` or `false`")
    })
}

fn rule(cursor: &mut Cursor<'_>, mode: &str) -> Result<Rule> {
    let is_fragment = cursor.take_keyword("fragment")?;
    let name = cursor.name("a rule")?;
    let mut omissions = Vec::new();
    let mut is_caseless = None;
    while !cursor.take(":")? {
        let start = cursor.at();
        if cursor.take_section("options")? {
            for (name, value) in options(cursor)? {
                if name.text == "caseInsensitive" {
                    is_caseless = Some(truth(cursor, &value)?);
                }
            }
        } else if cursor.sees("@") {
            omissions.extend(named_action(cursor, Kind::Parser)?);
        } else if signature(cursor)? {
            omissions.push((Omission::Arguments, cursor.since(start)));
        } else {
            let mend = format!("a rule is written `{} : … ;`", shortened(&name.text));
            return Err(cursor.scanner.expected("`:`").help(mend).into());
        }
    }
    let mut reader = Body {
        cursor,
        rule: &name,
        is_lexical: is_token_name(&name.text),
        omissions,
    };
    let (body, commands) = reader.read()?;
    let mut omissions = reader.omissions;
    loop {
        if cursor.take_keyword("catch")? {
            cursor.code('[', ']')?;
        } else if !cursor.take_keyword("finally")? {
            break;
        }
        let handler = cursor.code('{', '}')?;
        omissions.extend(handler.map(|span| (Omission::ParserAction, span)));
    }
    Ok(Rule {
        source: cursor.scanner.source.clone(),
        name,
        is_fragment,
        is_caseless,
        mode: mode.to_owned(),
        body,
        commands,
        omissions,
    })
}

/// Passes a rule's arguments, `returns`, `locals` or `throws`, and says whether one came next.
fn signature(cursor: &mut Cursor<'_>) -> Result<bool> {
    if cursor.sees("[") || cursor.take_keyword("returns")? || cursor.take_keyword("locals")? {
        cursor.code('[', ']')?;
    } else if cursor.take_keyword("throws")? {
        value(cursor)?;
        while cursor.take(",")? {
            value(cursor)?;
        }
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn check_kind(cursor: &Cursor<'_>, rule: &Rule, kind: Kind) -> Result<()> {
    let place = match (rule.is_lexical(), kind) {
        (true, Kind::Parser) => "a lexer rule cannot stand in a parser grammar",
        (false, Kind::Lexer) => "a parser rule cannot stand in a lexer grammar",
        (false, _) if rule.is_fragment => "a parser rule cannot be a fragment",
        (false, _) if rule.mode != Token::FIRST_MODE => "a parser rule cannot stand in a mode",
        _ => return Ok(()),
    };
    let mend = "move it, or rename it: a lexer rule's name begins with a capital, and a parser rule's does not";
    Err(cursor.fault(place, rule.name.span, mend))
}
