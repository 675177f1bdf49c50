//! The helper rules that a group or a repetition stands for.
//!
//! Each is right-recursive, so that it brings no left recursion into a grammar.

use super::{Grammar, Repetition, Sym};
use crate::diagnostics::Result;
use crate::limits::Budget;

impl Grammar {
    /// A new helper, named after `owner`, that derives any of `bodies` so many `times`.
    pub(crate) fn add_repetition(
        &mut self,
        owner: Sym,
        bodies: &[Vec<Sym>],
        times: Repetition,
        budget: &Budget,
    ) -> Result<Sym> {
        times.check(budget)?;
        let suffix = match (times.min, times.max) {
            (0, None) => "star",
            (1, None) => "plus",
            (0, Some(1)) => "opt",
            (1, Some(1)) => "group",
            _ => return self.add_counted(owner, bodies, times, budget),
        };
        let name = self.add_helper(owner, suffix);
        if times.max.is_none() {
            for body in bodies {
                self.add(name, &[body, &[name][..]].concat());
            }
        }
        if suffix != "star" {
            bodies.iter().for_each(|body| _ = self.add(name, body));
        }
        if times.min == 0 {
            self.add(name, &[]);
        }
        budget.check_size(self.rules().len(), self.common.rows.total_length())?;
        Ok(name)
    }

    /// `x{2,4}` is `x x (x x?)?`, and `x{1,}` is `x x*`. One symbol of look-ahead can choose among these rules.
    pub(crate) fn add_counted(
        &mut self,
        owner: Sym,
        bodies: &[Vec<Sym>],
        times: Repetition,
        budget: &Budget,
    ) -> Result<Sym> {
        let once = match bodies {
            [body] if body.len() == 1 => body[0],
            _ => self.add_repetition(owner, bodies, Repetition::ONCE, budget)?,
        };
        let mut rest = None;
        match times.max {
            None => {
                rest = Some(self.add_repetition(owner, &[vec![once]], Repetition::STAR, budget)?)
            }
            Some(max) => {
                for _ in times.min..max {
                    let body = [once].into_iter().chain(rest).collect();
                    rest =
                        Some(self.add_repetition(owner, &[body], Repetition::OPTIONAL, budget)?);
                }
            }
        }
        if let Some(rest) = rest.filter(|_| times.min == 0) {
            return Ok(rest);
        }
        let name = self.add_helper(
            owner,
            if times == Repetition::PLUS {
                "plus"
            } else {
                "times"
            },
        );
        let copies = std::iter::repeat_n(once, times.min as usize);
        self.add(name, &Vec::from_iter(copies.chain(rest)));
        budget.check_size(self.rules().len(), self.common.rows.total_length())?;
        Ok(name)
    }

    fn add_helper(&mut self, owner: Sym, suffix: &str) -> Sym {
        let hint = format!("{}_{suffix}", self.symbols().name(owner));
        self.symbols_mut().fresh_nonterminal(&hint)
    }
}
