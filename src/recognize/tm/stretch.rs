//! A tape's contents as repeated blocks, for one that is too long to spell out.

/// A flat tape is searched for blocks of up to so many cells.
const LONGEST_BLOCK: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    /// The codes of tape symbols.
    pub(super) cells: Vec<u32>,
    /// How often they stand there.
    pub(super) count: u64,
}

impl Stretch {
    pub(super) fn len(&self) -> u64 {
        self.count.saturating_mul(self.cells.len() as u64)
    }

    pub(super) fn spelled(&self) -> impl Iterator<Item = u32> {
        (0..self.count).flat_map(|_| self.cells.iter().copied())
    }

    /// `2 2` three times is `2` six times.
    fn simplest(mut self) -> Self {
        let length = self.cells.len();
        let repeats = |&size: &usize| {
            length.is_multiple_of(size) && self.cells[size..] == self.cells[..length - size]
        };
        let size = (1..length).find(repeats).unwrap_or(length);
        self.cells.truncate(size);
        self.count = self.count.saturating_mul((length / size) as u64);
        self
    }
}

/// `cells`, greedily: next comes the block whose repetitions reach furthest.
pub(super) fn found_in(mut cells: &[u32]) -> impl Iterator<Item = Stretch> {
    std::iter::from_fn(move || {
        let (mut size, mut count) = (
            1,
            cells.iter().take_while(|&cell| *cell == cells[0]).count(),
        );
        // A long run of one symbol is part of no block, and would be measured again for each size.
        for wider in (2..=LONGEST_BLOCK)
            .filter(|&wider| wider > count && wider <= cells.len())
            .collect::<Vec<_>>()
        {
            let times = cells
                .chunks(wider)
                .take_while(|&block| *block == cells[..wider])
                .count();
            if times > 1 && wider * times > size * count {
                (size, count) = (wider, times);
            }
        }
        let block = cells.get(..size)?.to_vec();
        cells = &cells[size * count..];
        Some(Stretch {
            cells: block,
            count: count as u64,
        })
    })
}

/// The same cells with equal neighbours joined, and no `blank` at either end.
pub(super) fn tidied(stretches: impl Iterator<Item = Stretch>, blank: u32) -> Vec<Stretch> {
    let mut tidy: Vec<Stretch> = Vec::new();
    for stretch in stretches.map(Stretch::simplest) {
        match tidy.last_mut() {
            Some(last) if last.cells == stretch.cells => {
                last.count = last.count.saturating_add(stretch.count)
            }
            _ => tidy.push(stretch),
        }
    }
    for _ in ["right", "left"] {
        tidy.pop_if(|last| last.cells == [blank]);
        if let Some(last) = tidy
            .last_mut()
            .filter(|last| last.cells.last() == Some(&blank))
        {
            let marked = last
                .cells
                .iter()
                .rposition(|&cell| cell != blank)
                .unwrap_or(0);
            let cells = last.cells[..=marked].to_vec();
            last.count -= 1;
            tidy.pop_if(|last| last.count == 0);
            tidy.push(Stretch { cells, count: 1 });
        }
        tidy.reverse();
        tidy.iter_mut().for_each(|stretch| stretch.cells.reverse());
    }
    tidy
}
