//! An explanation as a terminal shows it.

use super::explanation::{Change, ChangeKind, Explanation, Left, Part, left_out};
use crate::diagnostics::{counted, indented, table};
use std::fmt;
use unicode_width::UnicodeWidthStr;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut phases = 0;
        for part in &self.parts {
            match part {
                Part::Remark(text) => writeln!(f, "  {text}")?,
                Part::Phase(title) => {
                    phases += 1;
                    let gap = if phases == 1 { "" } else { "\n" };
                    writeln!(f, "{gap}-- {phases}. {title}")?;
                }
                Part::Left(left) => left.fmt(f)?,
                Part::Set(set) => {
                    writeln!(f, "  {} = {{{}}}", set.name, set.listed())?;
                    for (round, members) in set.round_lines() {
                        writeln!(f, "    {round} {members}")?;
                    }
                }
                Part::Table { rows, more } => {
                    f.write_str(&indented(&indented(&table(rows, usize::MAX))))?;
                    if *more > 0 {
                        writeln!(f, "    … and {}", counted(*more, "more row"))?;
                    }
                }
                Part::Step {
                    reason,
                    changes,
                    more_added,
                    more_removed,
                } => {
                    writeln!(f, "  {}", reason.replace(Self::QUOTE, ""))?;
                    write_changes(f, changes)?;
                    for rest in left_out(*more_added, *more_removed) {
                        writeln!(f, "    {rest}")?;
                    }
                }
            }
        }
        if self.has_steps() {
            Ok(())
        } else {
            writeln!(f, "  Nothing changes.")
        }
    }
}

fn write_changes(f: &mut fmt::Formatter<'_>, changes: &[Change]) -> fmt::Result {
    let sourced = changes.iter().filter(|change| !change.from.is_empty());
    let column = sourced
        .map(|change| change.text.width())
        .filter(|&width| width <= 48)
        .max()
        .unwrap_or(0);
    for Change { kind, text, from } in changes {
        let sign = if *kind == ChangeKind::Added { '+' } else { '-' };
        let link = kind.link();
        write!(f, "    {sign} {text}")?;
        if !from.is_empty() {
            write!(
                f,
                "{:gap$}{link} {}",
                "",
                from.join("  and  "),
                gap = column.saturating_sub(text.width()) + 3
            )?;
        }
        writeln!(f)?;
    }
    Ok(())
}

impl fmt::Display for Left {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(item) = &self.item else {
            return writeln!(f, "  This leaves {}.", self.size);
        };
        let text = item.to_string();
        let lines = text
            .lines()
            .skip_while(|line| line.starts_with("///"))
            .skip(1);
        writeln!(f, "  This leaves {}:", self.size)?;
        (lines.filter(|&line| line != "}" && !line.is_empty()))
            .try_for_each(|line| writeln!(f, "  {line}"))
    }
}
