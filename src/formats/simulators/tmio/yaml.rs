//! The YAML under a file, as a flat tree whose nodes know their places. An alias shares its node,
//! so nothing here grows faster than the text, or recurses.

use crate::diagnostics::{Diagnostic, Error, Result, Source, Span, shortened};
use crate::formats::simulators::machine::Piece;
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

enum Value {
    Scalar(String, ScalarStyle),
    List(Vec<usize>),
    /// Keys and values in turn.
    Map(Vec<usize>),
}

pub(super) struct Tree {
    source: Source,
    /// The root is the first.
    nodes: Vec<(Value, Span)>,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl Tree {
    pub(super) fn of(source: &Source, budget: &Budget) -> Result<Tree> {
        Tree::parse(source, source.text(), |span| span, budget)
    }

    /// `place` says where a range of `text` stands in `source`.
    fn parse(
        source: &Source,
        text: &str,
        place: impl Fn(Span) -> Span,
        budget: &Budget,
    ) -> Result<Tree> {
        // The parser counts characters.
        let offsets: Vec<usize> = match text.is_ascii() {
            true => Vec::new(),
            false => text.char_indices().map(|(at, _)| at).collect(),
        };
        let offset = |marker: Marker| match offsets.is_empty() {
            true => marker.index().min(text.len()),
            false => offsets.get(marker.index()).copied().unwrap_or(text.len()),
        };
        let fault =
            |error: Diagnostic, span: Span| Error::from(error.at(span, "here").within(source));
        let mut nodes: Vec<(Value, Span)> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        let mut anchors = FxHashMap::default();
        for event in Parser::new_from_str(text) {
            budget.charge(1)?;
            let (event, range) = event.map_err(|error| {
                let at = offset(*error.marker()).min(text.trim_end().len().saturating_sub(1));
                let message = format!("this is not valid YAML: {}", shortened(error.info()));
                let help = "indent with spaces, and quote a symbol that is not a letter or a digit";
                fault(
                    Diagnostic::error(message).help(help),
                    place((at..at + 1).into()),
                )
            })?;
            let start = offset(range.start);
            let span = place((start..offset(range.end).max(start)).into());
            let (value, anchor) = match event {
                Event::Scalar(text, style, anchor, _) => {
                    (Value::Scalar(text.into_owned(), style), anchor)
                }
                Event::SequenceStart(anchor, _) => (Value::List(Vec::new()), anchor),
                Event::MappingStart(anchor, _) => (Value::Map(Vec::new()), anchor),
                Event::SequenceEnd | Event::MappingEnd => {
                    open.pop();
                    continue;
                }
                Event::Alias(anchor) => {
                    if let (Some(&parent), Some(&node)) = (open.last(), anchors.get(&anchor)) {
                        adopt(&mut nodes, parent, node);
                    }
                    continue;
                }
                Event::DocumentStart(_) if !nodes.is_empty() => {
                    let error = Diagnostic::error("a second YAML document starts here");
                    return Err(fault(error.help("keep one machine in a file"), span));
                }
                _ => continue,
            };
            let node = nodes.len();
            let is_scalar = matches!(value, Value::Scalar(..));
            nodes.push((value, span));
            if anchor != 0 {
                anchors.insert(anchor, node);
            }
            if let Some(&parent) = open.last() {
                adopt(&mut nodes, parent, node);
            }
            if !is_scalar {
                open.push(node);
                budget.check_depth(open.len())?;
            }
        }
        if nodes.is_empty() {
            nodes.push((Value::Map(Vec::new()), place(Span::default())));
        }
        let source = source.clone();
        Ok(Tree { source, nodes })
    }

    pub(super) fn root(&self) -> Node<'_> {
        Node {
            tree: self,
            index: 0,
        }
    }
}

fn adopt(nodes: &mut [(Value, Span)], parent: usize, child: usize) {
    if let Value::List(children) | Value::Map(children) = &mut nodes[parent].0 {
        children.push(child);
    }
}

/// A key of a map, and its value.
pub(super) struct Entry<'a> {
    /// A list's members have commas between them, as JavaScript makes a key of it.
    pub(super) key: String,
    pub(super) span: Span,
    pub(super) value: Node<'a>,
}

impl Entry<'_> {
    pub(super) fn name(&self) -> Piece<'_> {
        Piece {
            text: &self.key,
            span: self.span,
        }
    }
}

impl<'a> Node<'a> {
    fn value(self) -> &'a Value {
        &self.tree.nodes[self.index].0
    }

    fn at(self, index: usize) -> Node<'a> {
        Node { index, ..self }
    }

    pub(super) fn span(self) -> Span {
        self.tree.nodes[self.index].1
    }

    pub(super) fn fault(self, error: Diagnostic) -> Error {
        error
            .at(self.span(), "here")
            .within(&self.tree.source)
            .into()
    }

    pub(super) fn is_null(self) -> bool {
        matches!(self.value(), Value::Scalar(text, ScalarStyle::Plain)
            if ["", "~", "null", "Null", "NULL"].contains(&text.as_str()))
    }

    /// The text of a scalar that is not null.
    pub(super) fn scalar(self) -> Option<Piece<'a>> {
        let span = self.span();
        match self.value() {
            Value::Scalar(text, _) if !self.is_null() => Some(Piece { text, span }),
            _ => None,
        }
    }

    /// The entries of a map, or none for null. `form` says what should be here.
    pub(super) fn entries(self, form: &str, budget: &Budget) -> Result<Vec<Entry<'a>>> {
        let children = match self.value() {
            Value::Map(children) => children,
            _ if self.is_null() => return Ok(Vec::new()),
            _ => return Err(self.fault(Diagnostic::error(format!("expected {form}")))),
        };
        let mut seen = FxHashSet::default();
        let mut entries = Vec::new();
        for pair in children.chunks_exact(2) {
            let node = self.at(pair[0]);
            let (key, span) = node.key(budget)?;
            if key == "<<" {
                let error = Diagnostic::error("YAML's merge key cannot be read");
                return Err(node.fault(error.help("write the entries out, or use `synonyms:`")));
            }
            if !seen.insert(key.clone()) {
                let error = Diagnostic::error(format!("`{}` is given twice", shortened(&key)));
                return Err(node.fault(error.help("delete one, or check the indentation")));
            }
            let value = self.at(pair[1]);
            entries.push(Entry { key, span, value });
        }
        Ok(entries)
    }

    fn key(self, budget: &Budget) -> Result<(String, Span)> {
        let members = match self.value() {
            Value::List(members) => &members[..],
            _ => &[self.index],
        };
        let mut texts = Vec::new();
        let mut span = self.span();
        for &member in members {
            let member = self.at(member);
            let Some(piece) = member.scalar().filter(|piece| !piece.text.is_empty()) else {
                let error = Diagnostic::error("expected a name, a symbol or a list of symbols");
                return Err(member.fault(
                    error.help("quote a symbol such as `'~'`, and write a space as `' '`"),
                ));
            };
            budget.charge(piece.text.len())?;
            span.end = span.end.max(piece.span.end);
            texts.push(piece.text);
        }
        Ok((texts.join(","), span))
    }

    /// The YAML that this string holds.
    pub(super) fn inner(self, budget: &Budget) -> Result<Tree> {
        let source = &self.tree.source;
        let span = self.span();
        match self.value() {
            // A literal block is the same YAML where it stands, so faults keep their places.
            Value::Scalar(text, ScalarStyle::Literal) if !text.trim().is_empty() => {
                let start = source.line_around(span.start).end.min(span.end);
                let shifted = |inner: Span| (start + inner.start..start + inner.end).into();
                Tree::parse(source, &source.text()[start..span.end], shifted, budget)
            }
            Value::Scalar(text, _) => Tree::parse(source, text, |_| span, budget),
            _ => Err(self.fault(Diagnostic::error("expected the machine's text"))),
        }
    }
}
