//! Sets of characters.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

/// A set of characters, with the parts that it was written in, so that it is written so again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    parts: Vec<ClassPart>,
    is_negated: bool,
    set: ClassUnicode,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ClassPart {
    /// Both ends belong to it.
    Range(char, char),
    /// A set that has a name, as a regular expression spells it: `\d`, `\S` or `\p{Greek}`.
    Named(String, ClassUnicode),
}

impl ClassPart {
    /// Gives nothing if no set has that spelling.
    pub(crate) fn named(spelling: &str) -> Option<ClassPart> {
        let set = match regex_syntax::parse(spelling).ok()?.into_kind() {
            HirKind::Class(hir::Class::Unicode(set)) => set,
            // The empty set is held as one of bytes.
            HirKind::Class(hir::Class::Bytes(set)) => set.to_unicode_class()?,
            HirKind::Literal(hir::Literal(bytes)) => {
                let only = str::from_utf8(&bytes).ok()?.chars();
                ClassUnicode::new(only.map(|c| ClassUnicodeRange::new(c, c)))
            }
            _ => return None,
        };
        Some(ClassPart::Named(spelling.to_owned(), set))
    }

    /// The characters among these code points, which may be none: a surrogate is no character.
    pub(crate) fn code_points(first: u32, last: u32) -> Option<ClassPart> {
        let last = last.min(char::MAX.into());
        let low = (first..=last).find_map(char::from_u32)?;
        let high = (first..=last).rev().find_map(char::from_u32)?;
        Some(ClassPart::Range(low, high))
    }
}

impl Class {
    /// The characters of `parts`, or if `is_negated` all others.
    pub(crate) fn new(parts: Vec<ClassPart>, is_negated: bool) -> Self {
        let mut ranges = Vec::new();
        for part in &parts {
            match part {
                ClassPart::Range(first, last) => ranges.push(ClassUnicodeRange::new(*first, *last)),
                ClassPart::Named(_, set) => ranges.extend(set.ranges()),
            }
        }
        let mut set = ClassUnicode::new(ranges);
        if is_negated {
            set = complement(&set);
        }
        Class {
            parts,
            is_negated,
            set,
        }
    }

    pub(crate) fn any() -> Self {
        Class::new(Vec::new(), true)
    }

    pub(crate) fn of_chars(chars: impl IntoIterator<Item = char>, is_negated: bool) -> Self {
        let parts = chars.into_iter().map(|c| ClassPart::Range(c, c));
        Class::new(parts.collect(), is_negated)
    }

    /// Writes `set` as its own ranges, or as those of its complement if it has the last character.
    pub(crate) fn of_set(set: &ClassUnicode) -> Self {
        let is_negated = set.ranges().last().is_some_and(|it| it.end() == char::MAX);
        let others = is_negated.then(|| complement(set));
        let ranges = others.as_ref().unwrap_or(set).iter();
        let parts = ranges.map(|range| ClassPart::Range(range.start(), range.end()));
        Class::new(parts.collect(), is_negated)
    }

    pub(crate) fn parts(&self) -> &[ClassPart] {
        &self.parts
    }

    pub(crate) fn is_negated(&self) -> bool {
        self.is_negated
    }

    pub(crate) fn set(&self) -> &ClassUnicode {
        &self.set
    }

    /// The class in which each range also has its letters' other cases.
    pub(crate) fn caseless(&self) -> Self {
        let mut listed = ClassUnicode::empty();
        for part in &self.parts {
            if let &ClassPart::Range(first, last) = part {
                listed.push(ClassUnicodeRange::new(first, last));
            }
        }
        // Folding finds the few characters that may be wanted, and `cases` decides.
        let mut related = listed.clone();
        related.case_fold_simple();
        related.difference(&Class::new(self.parts.clone(), false).set);
        let is_other_case = |&other: &char| {
            let mut kin = ClassUnicode::new([ClassUnicodeRange::new(other, other)]);
            kin.case_fold_simple();
            kin.intersect(&listed);
            characters(&kin).any(|c| cases(c).contains(&other))
        };
        let others = characters(&related).filter(is_other_case);
        let others = ClassUnicode::new(others.map(|c| ClassUnicodeRange::new(c, c)));
        let added = (others.iter()).map(|range| ClassPart::Range(range.start(), range.end()));
        let parts = self.parts.iter().cloned().chain(added);
        Class::new(parts.collect(), self.is_negated)
    }
}

/// Every character of `set`, in order.
pub(crate) fn characters(set: &ClassUnicode) -> impl Iterator<Item = char> + '_ {
    set.iter().flat_map(|range| range.start()..=range.end())
}

/// `c`, its lower case and its upper case, each once. `k` so has `K`, but not the kelvin sign.
pub(crate) fn cases(c: char) -> Vec<char> {
    let mut all = vec![c];
    for case in [c.to_lowercase().to_string(), c.to_uppercase().to_string()] {
        if let Ok(other) = case.parse()
            && !all.contains(&other)
        {
            all.push(other);
        }
    }
    all
}

/// `ClassUnicode::negate` would put both neighbours of the surrogates in the gap between them.
fn complement(set: &ClassUnicode) -> ClassUnicode {
    let mut ranges = Vec::new();
    let mut next = 0;
    let listed = set.iter().map(|it| (it.start().into(), it.end().into()));
    for (first, last) in listed.chain([(u32::MAX - 1, u32::MAX - 1)]) {
        if first > next
            && let Some(ClassPart::Range(low, high)) = ClassPart::code_points(next, first - 1)
        {
            ranges.push(ClassUnicodeRange::new(low, high));
        }
        next = last + 1;
    }
    ClassUnicode::new(ranges)
}
