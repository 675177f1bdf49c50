//! Tells which type of file this is, and hands it to that type's reader.

use super::reader::Reader;
use super::{automaton, blocks, differences, expression, flatten, grammar, xml};
use crate::diagnostics::{Diagnostic, Result, Source, shortened};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::limits::Budget;

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let (tree, offset) = xml::parse(source, budget)?;
    let mut reader = Reader::new(source, offset, options, budget);
    let root = tree.root_element();
    let Some(kind) = xml::child(root, "type").filter(|_| root.has_tag_name("structure")) else {
        let error = match root.has_attribute("type") {
            true => Diagnostic::error("this is the format of JFLAP 8, which cannot be read")
                .help("save it with JFLAP 7"),
            false => {
                Diagnostic::error("this XML is not JFLAP's: it needs a <structure> with a <type>")
            }
        };
        return Err(reader.at(error, root));
    };
    let (item, origin) = match xml::text(kind).trim() {
        "grammar" => {
            return grammar::read(&mut reader, root)?.into_document(source, reader.reporter);
        }
        "fa" => automaton::read(&mut reader, root, false)?,
        "re" => expression::read(&mut reader, root)?,
        "pda" => automaton::read(&mut reader, root, true)?,
        "turing" | "turingbb" => {
            let blocks = blocks::read(&mut reader, root)?;
            differences::warn(&mut reader, root, &blocks)?;
            flatten::flatten(&blocks, budget)?
        }
        other => {
            let error = Diagnostic::error(format!(
                "a JFLAP file of type `{}` cannot be read",
                shortened(other)
            ))
            .help("the types that can are `grammar`, `fa`, `re`, `pda`, `turing` and `turingbb`");
            return Err(reader.at(error, kind));
        }
    };
    let mut document = Document::new(source);
    document.push(item, origin);
    document.warnings = reader.reporter.finish()?;
    Ok(document)
}
