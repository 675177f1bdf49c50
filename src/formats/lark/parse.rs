//! Lark's syntax. Aliases and the marks `?` and `!` shape only Lark's trees, and are passed over.

use super::literal::literal;
use super::tree::{Definition, Import, Name, Node, Place, Statement};
use crate::diagnostics::{Diagnostic, Error, Result, Source, Span, shortened};
use crate::formats::extended::Scanner;
use crate::ir::Repetition;
use crate::limits::Budget;

pub(super) const DIRECTIVES: [&str; 5] = ["%import", "%ignore", "%declare", "%override", "%extend"];

pub(super) fn parse(source: &Source, budget: &Budget) -> Result<Vec<Statement>> {
    let mut parser = Parser {
        scanner: Scanner::new(source, budget),
    };
    let mut statements = Vec::new();
    parser.pass_lines();
    while parser.scanner.peek().is_some() {
        parser.statement(&mut statements)?;
        parser.pass_blank();
        if !matches!(parser.scanner.peek(), None | Some('\n')) {
            return Err(parser.stray());
        }
        parser.pass_lines();
    }
    Ok(statements)
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

struct Parser<'a> {
    scanner: Scanner<'a>,
}

impl Parser<'_> {
    fn pass_blank(&mut self) {
        loop {
            self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
            let after = self.scanner.rest().strip_prefix('\\');
            if self.scanner.take("#") || self.scanner.take("//") {
                self.scanner.take_while(|c| c != '\n');
            } else if after.is_some_and(|it| it.trim_start_matches(' ').starts_with('\n')) {
                self.scanner.take_while(|c| c != '\n');
                self.scanner.at += 1;
            } else {
                return;
            }
        }
    }

    fn pass_lines(&mut self) {
        while self.take("\n") {}
    }

    fn take(&mut self, text: &str) -> bool {
        self.pass_blank();
        self.scanner.take(text)
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) {
            return Ok(());
        }
        Err(self.scanner.expected(&format!("`{text}`")).into())
    }

    fn place(&self, start: usize) -> Place {
        Place {
            source: self.scanner.source.clone(),
            span: self.scanner.since(start),
        }
    }

    fn stray(&self) -> Error {
        let fault = self.scanner.expected("the end of the line");
        Error::from(match self.scanner.peek() {
            Some('\'') => fault.help("a string has double quotes"),
            Some(';') => fault.help("a rule ends with its line, and needs no `;`"),
            Some(':') => fault.help("begin each rule on a line of its own, with one `:`"),
            Some('*' | '+' | '?' | '~') => fault.help("a repetition follows a value or `( )`"),
            Some('-') => fault.help("a name has `_` and not `-`"),
            Some('{') => fault.help("a count is `x~3` or `x~3..5`"),
            _ => fault,
        })
    }

    fn word(&mut self, what: &str) -> Result<Name> {
        self.pass_blank();
        let start = self.scanner.at;
        if !(self.scanner.rest()).starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            return Err(self.scanner.expected(what).into());
        }
        self.scanner.budget.charge(1)?;
        Ok(Name {
            text: self.scanner.take_while(is_in_name).to_owned(),
            place: self.place(start),
        })
    }

    fn name(&mut self, what: &str) -> Result<Name> {
        let name = self.word(what)?;
        let text = &name.text;
        if text.contains(char::is_lowercase) == text.contains(char::is_uppercase) {
            let fault = format!("`{}` is the name of no rule or terminal", shortened(text));
            let mend = "a rule's name is in lower case, and a terminal's in upper case";
            return Err(name
                .place
                .of(Diagnostic::error(fault).help(mend), "here")
                .into());
        }
        Ok(name)
    }

    /// One or more of what `each` reads, with commas between, and then `close`.
    fn list<T>(&mut self, close: &str, each: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![each(self)?];
        while self.take(",") {
            all.push(each(self)?);
        }
        self.expect(close).map(|()| all)
    }

    fn statement(&mut self, statements: &mut Vec<Statement>) -> Result<()> {
        let start = self.scanner.at;
        if !self.scanner.take("%") {
            statements.push(Statement::Define(self.definition()?));
            return Ok(());
        }
        let directive = format!("%{}", self.scanner.take_while(is_in_name));
        let place = self.place(start);
        match &*directive {
            "%import" => statements.push(Statement::Import(self.import()?)),
            "%ignore" => statements.push(Statement::Ignore(place, self.ways()?)),
            "%override" => statements.push(Statement::Override(self.definition()?)),
            "%extend" => statements.push(Statement::Extend(self.definition()?)),
            "%declare" => loop {
                let name = self.name("a terminal's name")?;
                statements.push(Statement::Define(Definition::new(name, Vec::new())));
                self.pass_blank();
                if !self.scanner.rest().starts_with(is_in_name) {
                    break;
                }
            },
            _ => {
                let fault = Diagnostic::error(format!("Lark has no `{}`", shortened(&directive)));
                let fault = fault.help(format!("it has {}", DIRECTIVES.join(", ")));
                return Err(place.of(fault, "here").into());
            }
        }
        Ok(())
    }

    fn import(&mut self) -> Result<Import> {
        let is_relative = self.take(".");
        let start = self.scanner.at;
        let mut path = vec![self.word("a grammar's name, as in `common.WS`")?];
        while self.take(".") {
            path.push(self.word("a name")?);
        }
        let mut names = Vec::new();
        if self.take("(") {
            let listed = self.list(")", |parser| parser.name("a name"))?;
            names.extend(listed.into_iter().map(|name| (name.clone(), name.text)));
        } else if let Some(name) = path.pop().filter(|_| !path.is_empty()) {
            let alias = if self.take("->") {
                self.name("a name")?
            } else {
                name.clone()
            };
            names.push((name, alias.text));
        } else {
            let fault = Diagnostic::error("this imports nothing");
            let fault = fault.help("name what to import, as in `common.WS` or `common (WS, INT)`");
            return Err(self.place(start).of(fault, "here").into());
        }
        Ok(Import {
            span: path[0].place.span.to(path[path.len() - 1].place.span),
            path: path.into_iter().map(|name| name.text).collect(),
            is_relative,
            names,
        })
    }

    fn definition(&mut self) -> Result<Definition> {
        self.pass_blank();
        self.scanner.take_while(|c| c == '!' || c == '?');
        let mend = |fault: Diagnostic| fault.help("a line that continues a rule begins with `|`");
        let name = self
            .word("a rule, as in `name: …`")
            .map_err(|error| error.map(mend))?;
        self.scanner.at = name.place.span.start;
        let mut definition = Definition::new(self.name("a name")?, Vec::new());
        if !definition.is_terminal && self.take("{") {
            let parameter = |parser: &mut Self| Ok(parser.name("a parameter")?.text);
            definition.parameters = self.list("}", parameter)?;
        }
        if self.take(".") {
            let sign = if self.take("-") { -1 } else { 1 };
            self.take("+");
            definition.priority = sign * i64::from(self.number()?);
        }
        self.expect(":").map_err(|error| error.map(mend))?;
        definition.ways = self.ways()?;
        Ok(definition)
    }

    fn number(&mut self) -> Result<u32> {
        self.pass_blank();
        let number = self.scanner.take_number(10);
        Ok(number.ok_or_else(|| self.scanner.expected("a number"))?)
    }

    fn ways(&mut self) -> Result<Vec<Node>> {
        let mut ways = Vec::new();
        loop {
            let mut parts = Vec::new();
            while let Some(atom) = self.atom()? {
                parts.push(self.repeated(atom)?);
            }
            ways.push(Node::Sequence(parts));
            if self.take("->") {
                self.name("an alias")?;
            }
            let end = self.scanner.at;
            self.pass_lines();
            if !self.scanner.take("|") {
                self.scanner.at = end;
                return Ok(ways);
            }
        }
    }

    fn repeated(&mut self, atom: Node) -> Result<Node> {
        self.pass_blank();
        let start = self.scanner.at;
        let times = if let Some(times) = self.scanner.peek().and_then(Repetition::of_operator) {
            self.scanner.at += 1;
            times
        } else if self.take("~") {
            let min = self.number()?;
            let max = if self.take("..") { self.number()? } else { min };
            Repetition::new(min, Some(max))
        } else {
            return Ok(atom);
        };
        let span = self.scanner.since(start);
        (times.check(self.scanner.budget)).map_err(|error| self.scanner.placed(error, span))?;
        Ok(Node::Repeat(Box::new(atom), times))
    }

    fn atom(&mut self) -> Result<Option<Node>> {
        self.pass_blank();
        let opened = Span::from(self.scanner.at..self.scanner.at + 1);
        let close = match self.scanner.peek() {
            Some('(') => ")",
            Some('[') => "]",
            Some(c) if c.is_ascii_alphabetic() || "_\"/".contains(c) => {
                return self.value().map(Some);
            }
            _ => return Ok(None),
        };
        self.scanner.at += 1;
        self.scanner.enter()?;
        let group = Node::Choice(self.ways()?);
        self.scanner.leave();
        self.expect(close)
            .map_err(|error| error.map(|it| it.at(opened, "to close this")))?;
        Ok(Some(match close {
            ")" => group,
            _ => Node::Repeat(Box::new(group), Repetition::OPTIONAL),
        }))
    }

    fn value(&mut self) -> Result<Node> {
        self.pass_blank();
        if self.scanner.rest().starts_with(['"', '/']) {
            return literal(&mut self.scanner).map(Node::Literal);
        }
        let name = self.name("a name, a string or a regular expression")?;
        if !name.text.contains(char::is_lowercase) || !self.take("{") {
            return Ok(Node::Name(name));
        }
        self.scanner.enter()?;
        let arguments = self.list("}", Self::value)?;
        self.scanner.leave();
        Ok(Node::Template(name, arguments))
    }
}
