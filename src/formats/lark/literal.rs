//! Strings, ranges and regular expressions, with the escapes that Lark reads before Python does.

use super::python::read_python;
use super::tree::{Literal, Pattern, Place};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::formats::extended::{Scanner, digits_after, hexadecimal};
use crate::ir::{Class, Expr};

/// What Python's `re.escape` puts a backslash before.
const SPECIAL: &str = "()[]{}?*+-|^$\\.&~# \t\n\r\x0b\x0c";

/// Reads the one that comes next.
pub(super) fn literal(scanner: &mut Scanner<'_>) -> Result<Literal> {
    let start = scanner.at;
    let mut warnings = Vec::new();
    let pattern = match scanner.peek() {
        Some('/') => regex(scanner, &mut warnings)?,
        _ => string_or_range(scanner)?,
    };
    let place = Place {
        source: scanner.source.clone(),
        span: scanner.since(start),
    };
    Ok(Literal {
        warnings: warnings
            .into_iter()
            .map(|it| place.of(it, "here"))
            .collect(),
        pattern,
        place,
    })
}

/// What stands between the next character and its like.
fn enclosed<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str> {
    let start = scanner.at;
    let quote = scanner.take_char().unwrap_or('"');
    loop {
        match scanner.take_char() {
            Some('\\') => _ = scanner.take("\\") || scanner.take(&quote.to_string()),
            Some(c) if c == quote => return Ok(&scanner.source.text()[start + 1..scanner.at - 1]),
            Some(c) if c != '\n' || quote == '/' => {}
            _ => {
                let what = if quote == '/' {
                    "regular expression"
                } else {
                    "string"
                };
                let fault = Diagnostic::error(format!("this {what} is never closed"));
                let fault = fault.at(start..start + 1, "opened here");
                return Err(scanner.fault(fault.help(format!("close it with `{quote}`"))));
            }
        }
    }
}

/// Only some escapes are replaced. The others, `\\` among them, stay as they are.
fn unescaped(scanner: &Scanner<'_>, written: &str, span: Span) -> Result<String> {
    let mut text = String::new();
    let mut rest = written;
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let letter = after.chars().next().unwrap_or('\\');
        rest = after.get(letter.len_utf8()..).unwrap_or("");
        match (letter, digits_after(letter)) {
            ('n', _) => text.push('\n'),
            ('f', _) => text.push('\x0c'),
            ('t', _) => text.push('\t'),
            ('r', _) => text.push('\r'),
            ('"', _) => text.push('"'),
            ('\\', _) if rest.starts_with('"') => text.push('\\'),
            (_, Some(count)) => {
                let Some(code) = hexadecimal(rest, count) else {
                    let fault = format!("`\\{letter}` needs {count} hexadecimal digits");
                    let fault = Diagnostic::error(fault).at(span, "in this");
                    return Err(scanner.fault(fault.help("a plain backslash is `\\\\`")));
                };
                rest = &rest[count..];
                match scanner.character(code, span) {
                    // A class may have a surrogate as an end of a range.
                    Err(_) if scanner.source.text()[span.start..].starts_with('/') => {
                        text += &format!("\\U{code:08X}");
                    }
                    c => text.push(c?),
                }
            }
            _ => text.extend(['\\', letter]),
        }
    }
    Ok(text + rest)
}

/// Its text, and how long it is as written.
fn string(scanner: &mut Scanner<'_>) -> Result<(String, usize)> {
    let start = scanner.at;
    let written = enclosed(scanner)?;
    let text = unescaped(scanner, written, scanner.since(start))?.replace(r"\\", r"\");
    if text.is_empty() {
        let fault = Diagnostic::error("Lark has no empty strings").at(scanner.since(start), "here");
        return Err(scanner.fault(fault.help("leave the alternative empty, or use `?`")));
    }
    Ok((text, written.chars().count()))
}

fn string_or_range(scanner: &mut Scanner<'_>) -> Result<Pattern> {
    let start = scanner.at;
    let (text, first_length) = string(scanner)?;
    let is_caseless = scanner.take("i");
    if !scanner
        .rest()
        .trim_start_matches([' ', '\t'])
        .starts_with("..")
    {
        let length = text.chars().count();
        let escapes = text.matches(|c| SPECIAL.contains(c)).count();
        let ways = vec![Expr::text(text, is_caseless)];
        let mut pattern = Pattern::new(ways, length, is_caseless.into());
        pattern.length += escapes;
        return Ok(pattern);
    }
    scanner.take_while(|c| " \t.".contains(c));
    if scanner.peek() != Some('"') {
        return Err(scanner.expected("a string").into());
    }
    let (last, last_length) = string(scanner)?;
    let span = scanner.since(start);
    let (Ok(first), Ok(last), false) = (text.parse::<char>(), last.parse::<char>(), is_caseless)
    else {
        let fault = Diagnostic::error("each end of a range is one character, with no flag");
        return Err(scanner.fault(fault.at(span, "here")));
    };
    let part = scanner.range(first.into(), last.into(), span)?;
    let class = Expr::Class(Class::new(Vec::from_iter(part), false));
    Ok(Pattern::new(
        vec![class],
        first_length + last_length + "[-]".len(),
        0,
    ))
}

fn regex(scanner: &mut Scanner<'_>, warnings: &mut Vec<Diagnostic>) -> Result<Pattern> {
    let start = scanner.at;
    let written = enclosed(scanner)?;
    let flags = scanner.take_while(|c| "imslux".contains(c));
    let span = scanner.since(start);
    if written.contains('\n') && !flags.contains('x') {
        let fault = Diagnostic::error("this regular expression is not closed on its line");
        let fault = fault.at(start..start + 1, "opened here");
        return Err(scanner.fault(fault.help("close it with `/`, or give it the flag `x`")));
    }
    if written.split(r"\\").skip(1).any(|it| it.starts_with('"')) {
        let warning = Diagnostic::warning(r#"Lark reads `\\"` as only a `"`, and so does autoc"#);
        warnings.push(warning.help(r#"for a backslash and a `"`, write `\\\"`"#));
    }
    let text = unescaped(scanner, written, span)?;
    let read = read_python(&text, flags, warnings, scanner.budget);
    let ways = read.map_err(|error| scanner.placed(error, span))?;
    Ok(Pattern::new(ways, text.chars().count(), flags.len()))
}
