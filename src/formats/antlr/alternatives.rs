//! The syntax of a rule's body.

use super::cursor::Cursor;
use super::file::{Call, Element, Kind, Literal, Member, Omission, Word, is_token_name};
use super::options::{named_action, options, value};
use crate::diagnostics::{Diagnostic, Error, Result, Span, shortened};
use crate::ir::Repetition;

pub(super) struct Body<'a, 'b> {
    pub(super) cursor: &'b mut Cursor<'a>,
    pub(super) rule: &'b Word,
    pub(super) is_lexical: bool,
    pub(super) omissions: Vec<(Omission, Span)>,
}

impl Body<'_, '_> {
    /// From after the `:` to after the `;`.
    pub(super) fn read(&mut self) -> Result<(Element, Vec<Call>)> {
        let ways = self.alternatives()?;
        let mut commands = Vec::new();
        if self.is_lexical && ways.len() == 1 && self.cursor.take("->")? {
            commands.push(self.command()?);
            while self.cursor.take(",")? {
                commands.push(self.command()?);
            }
            if self.cursor.sees("|") {
                return Err(self.misplaced_command(commands[0].name.span));
            }
        }
        self.close(";")?;
        Ok((Element::Choice(ways), commands))
    }

    fn command(&mut self) -> Result<Call> {
        let name = self.cursor.name("a command, such as `skip`")?;
        let mut argument = None;
        if self.cursor.take("(")? {
            argument = Some(self.cursor.name_or_number("a name")?);
            self.cursor.expect(")")?;
        }
        Ok(Call { name, argument })
    }

    fn alternatives(&mut self) -> Result<Vec<Element>> {
        let mut ways = vec![self.alternative()?];
        while self.cursor.take("|")? {
            ways.push(self.alternative()?);
        }
        Ok(ways)
    }

    fn alternative(&mut self) -> Result<Element> {
        self.element_options()?;
        let mut elements = Vec::new();
        loop {
            if self.cursor.sees("{") {
                self.action()?;
                elements.push(Element::Code);
            } else if let Some(atom) = self.atom()? {
                elements.push(self.repeated(atom)?);
            } else {
                break;
            }
        }
        let start = self.cursor.at();
        if self.cursor.take("#")? {
            self.cursor.name("a label")?;
            self.omit(Omission::Label, start);
        }
        Ok(Element::Sequence(elements))
    }

    fn action(&mut self) -> Result<()> {
        let start = self.cursor.at();
        let is_blank = self.cursor.code('{', '}')?.is_none();
        match (self.cursor.take("?")?, self.is_lexical) {
            (true, true) => self.omit(Omission::LexerPredicate, start),
            (true, false) => self.omit(Omission::ParserPredicate, start),
            _ if is_blank => {}
            (false, true) => self.omit(Omission::LexerAction, start),
            (false, false) => self.omit(Omission::ParserAction, start),
        }
        self.element_options()
    }

    fn repeated(&mut self, atom: Element) -> Result<Element> {
        let operator = self.cursor.scanner.peek();
        let Some(mut times) = operator.and_then(Repetition::of_operator) else {
            return Ok(atom);
        };
        self.cursor.scanner.take_char();
        self.cursor.end_part()?;
        times.is_lazy = self.cursor.take("?")?;
        Ok(Element::Repeat(Box::new(atom), times))
    }

    fn atom(&mut self) -> Result<Option<Element>> {
        let mut start = self.cursor.at();
        let mut atom = self.operand()?;
        if matches!(atom, Some(Element::Name(_)))
            && (self.cursor.take("=")? || self.cursor.take("+=")?)
        {
            self.omit(Omission::Label, start);
            atom = Some(self.required_operand()?);
        }
        start = self.cursor.at();
        if matches!(&atom, Some(Element::Name(name)) if !is_token_name(&name.text))
            && !self.is_lexical
            && self.cursor.sees("[")
        {
            self.cursor.code('[', ']')?;
            self.omit(Omission::Arguments, start);
        }
        if atom.is_some() {
            self.element_options()?;
        }
        Ok(atom)
    }

    fn required_operand(&mut self) -> Result<Element> {
        let expected = "a name, a literal, a set or `(`";
        (self.operand()?).ok_or_else(|| self.cursor.scanner.expected(expected).into())
    }

    fn operand(&mut self) -> Result<Option<Element>> {
        let start = self.cursor.at();
        let operand = match self.cursor.scanner.peek() {
            Some('\'') => self.literal_or_range()?,
            Some('[') if self.is_lexical => Element::Set(self.cursor.set()?),
            Some('(') => self.block()?,
            _ if self.cursor.take(".")? => Element::Not(Vec::new(), self.cursor.since(start)),
            _ if self.cursor.take("~")? => self.complement(start)?,
            _ => match self.cursor.next_name() {
                "" | "fragment" | "mode" => return Ok(None),
                _ => Element::Name(self.cursor.name("a name")?),
            },
        };
        Ok(Some(operand))
    }

    fn literal_or_range(&mut self) -> Result<Element> {
        let start = self.cursor.at();
        let first = self.cursor.literal()?;
        if first.code_points.is_empty() {
            let mend = "leave it out: an alternative may be empty";
            return Err((self.cursor).fault("this literal is empty", first.spelling.span, mend));
        }
        if !self.cursor.take("..")? {
            return Ok(Element::Literal(first));
        }
        if !self.cursor.sees("'") {
            return Err(self.cursor.scanner.expected("a literal").into());
        }
        let last = self.cursor.literal()?;
        let span = self.cursor.since(start);
        if !self.is_lexical {
            let message = "a parser rule cannot have a range";
            return Err(self.cursor.fault(message, span, MAKE_A_TOKEN));
        }
        let (first, last) = (self.only(&first)?, self.only(&last)?);
        let range = self.cursor.range(first, last, span.range())?;
        Ok(Element::Set(vec![range]))
    }

    fn only(&self, literal: &Literal) -> Result<u32> {
        let [point] = literal.code_points[..] else {
            let mend = "`..` and a lexer's `~` take single characters; to stop at a longer text, write `.*?` before it";
            let message = "this literal is not one character";
            return Err(self.cursor.fault(message, literal.spelling.span, mend));
        };
        Ok(point)
    }

    fn block(&mut self) -> Result<Element> {
        self.cursor.scanner.take("(");
        self.cursor.scanner.enter()?;
        self.cursor.end_part()?;
        if self.cursor.take_section("options")? {
            options(self.cursor)?;
        }
        while self.cursor.sees("@") {
            let action = named_action(self.cursor, Kind::Parser)?;
            self.omissions.extend(action);
        }
        self.cursor.take(":")?;
        let ways = self.alternatives()?;
        self.close(")")?;
        self.cursor.scanner.leave();
        Ok(Element::Choice(ways))
    }

    /// What follows the `~` at `start`.
    fn complement(&mut self, start: usize) -> Result<Element> {
        let is_list = self.cursor.take("(")?;
        let mut members = vec![self.member()?];
        if is_list {
            while self.cursor.take("|")? {
                members.push(self.member()?);
            }
            if !self.cursor.take(")")? {
                let fault = self.cursor.scanner.expected("`|` or `)`");
                return Err(fault.help(self.complement_mend()).into());
            }
        }
        Ok(Element::Not(members, self.cursor.since(start)))
    }

    fn member(&mut self) -> Result<Element> {
        let is_token = is_token_name(self.cursor.next_name());
        let fits = match self.cursor.scanner.peek() {
            Some('\'') => true,
            Some('[') => self.is_lexical,
            _ => is_token && !self.is_lexical,
        };
        if !fits {
            let fault = self.cursor.scanner.expected("what `~` leaves out");
            return Err(fault.help(self.complement_mend()).into());
        }
        let member = match self.required_operand()? {
            Element::Literal(literal) if self.is_lexical => {
                let point = self.only(&literal)?;
                Element::Set(vec![Member::Range(point, point)])
            }
            other => other,
        };
        self.element_options().map(|()| member)
    }

    fn complement_mend(&self) -> &'static str {
        if self.is_lexical {
            "a lexer's `~` takes characters and sets, but no rule: `~[ab]`, `~('a' | 'b'..'z')`"
        } else {
            "a parser's `~` takes tokens: `~A`, `~(A | ';')`"
        }
    }

    /// `<assoc = right>`, if it comes next.
    fn element_options(&mut self) -> Result<()> {
        let start = self.cursor.at();
        if !self.cursor.take("<")? {
            return Ok(());
        }
        while !self.cursor.take(">")? {
            value(self.cursor)?;
            if self.cursor.take("=")? {
                value(self.cursor)?;
            }
            if !self.cursor.take(",")? && !self.cursor.sees(">") {
                return Err(self.cursor.scanner.expected("`>`").into());
            }
        }
        self.omit(Omission::ElementOption, start);
        Ok(())
    }

    fn omit(&mut self, omission: Omission, start: usize) {
        self.omissions.push((omission, self.cursor.since(start)));
    }

    /// Passes `mark`, or names the likeliest slip.
    fn close(&mut self, mark: &str) -> Result<()> {
        if self.cursor.take(mark)? {
            return Ok(());
        }
        let cursor = &*self.cursor;
        let here = cursor.at();
        let is_next_rule = cursor.sees(":")
            || cursor.scanner.rest().is_empty()
            || ["fragment", "mode"].contains(&cursor.next_name());
        let mend = match cursor.scanner.peek() {
            _ if is_next_rule && mark == ";" => {
                let message = format!("the rule `{}` lacks its `;`", shortened(&self.rule.text));
                let fault = Diagnostic::error(message).at(self.rule.span, "it begins here");
                let fault = fault.at(cursor.last(), "it has not ended by here");
                return Err(cursor.scanner.fault(fault.help("end it with `;`")));
            }
            _ if cursor.sees("->") && self.is_lexical => {
                return Err(self.misplaced_command(Span::from(here..here + 2)));
            }
            _ if cursor.sees("->") => "only a lexer rule has commands; ANTLR 3's rewrites are gone",
            Some('^' | '!' | '=') => {
                "ANTLR 3's `^`, `!` and `=>` are gone in ANTLR 4; leave it out"
            }
            Some('[') => MAKE_A_TOKEN,
            Some('"') => "ANTLR's literals have single quotes",
            Some('?' | '*' | '+') => "an operator follows a name, a literal, a set or `)`",
            _ => "",
        };
        let fault = cursor.scanner.expected(&format!("`{mark}`"));
        Err((if mend.is_empty() {
            fault
        } else {
            fault.help(mend)
        })
        .into())
    }

    fn misplaced_command(&self, span: Span) -> Error {
        let mend =
            "put the alternatives in brackets, as in `(a | b) -> skip`, or make a rule of each";
        (self.cursor).fault("a command belongs to a whole rule", span, mend)
    }
}

const MAKE_A_TOKEN: &str =
    "a set or a range needs a lexer rule, whose name begins with a capital: `LETTER : [a-z] ;`";
