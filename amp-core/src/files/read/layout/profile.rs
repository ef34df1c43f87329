//! What a sample of the cells in a column, or in a row of headings, looks like.

use std::cell::RefCell;

use foldhash::HashSet;

use crate::files::read::catalog::Catalog;
use crate::files::read::cell::content::{Content, flag, is_year};
use crate::files::read::cell::words::TotalWord;
use crate::files::read::evidence::Overlap;
use crate::files::read::region::table::Region;
use crate::files::read::sheet::SheetCell;

#[derive(Default)]
pub struct Profile<'a> {
    /// The distinct texts, in order.
    pub labels: Vec<&'a str>,
    pub filled: usize,
    pub flags: usize,
    /// The words for totals among them, which say nothing of the rest.
    pub totals: usize,
    counts: [usize; Content::KINDS],
    pub overlaps: RefCell<Vec<(usize, Overlap)>>,
}

impl<'a> Profile<'a> {
    pub fn new(
        region: &Region<'a>,
        catalog: &Catalog,
        cells: impl Iterator<Item = SheetCell>,
    ) -> Self {
        let (mut profile, mut seen) = (Profile::default(), HashSet::default());
        for cell in cells {
            let (text, content) = (region.text(cell), region.content(cell));
            profile.filled += 1;
            profile.flags += usize::from(
                content == Content::Flag
                    || content == Content::Integer && matches!(text, "0" | "1" | "0.0" | "1.0"),
            );
            profile.counts[content as usize] += 1;
            profile.totals += usize::from(
                content == Content::Word && catalog.meaning(text).total > Some(TotalWord::Possible),
            );
            profile.labels.extend(seen.insert(text).then_some(text));
        }
        profile
    }

    pub fn count(&self, content: Content) -> usize {
        self.counts[content as usize]
    }

    pub fn numbers(&self) -> usize {
        self.count(Content::Integer) + self.count(Content::Decimal)
    }

    /// The numbers, and the cells that were meant as numbers.
    pub fn figures(&self) -> usize {
        self.numbers() + self.count(Content::Placeholder) + self.count(Content::Garbled)
    }

    pub fn is_numeric(&self) -> bool {
        self.numbers() > 0 && 2 * (self.numbers() + self.count(Content::Placeholder)) >= self.filled
    }

    pub fn is_all(&self, content: Content) -> bool {
        self.count(content) > 0 && self.count(content) + self.totals == self.filled
    }

    /// Whether it holds mostly flags, with one way to say yes: `x` and `y` are labels.
    pub fn is_flags(&self) -> bool {
        let yeses = self
            .labels
            .iter()
            .filter(|text| flag(text) == Some(true) && text.len() == 1 && **text != "1");
        self.flags > 0
            && 2 * self.flags >= self.filled
            && HashSet::from_iter(yeses.map(|text| text.to_lowercase())).len() <= 1
    }

    /// Whether it could hold values: it is blank, or not all words.
    pub fn may_hold_values(&self) -> bool {
        self.filled == 0 || self.figures() > 0 || self.is_flags()
    }

    pub fn is_distinct(&self) -> bool {
        self.labels.len() == self.filled
    }

    pub fn is_years(&self) -> bool {
        self.is_all(Content::Integer)
            && self.labels.iter().filter(|text| !is_year(text)).count() <= self.totals
    }

    /// The distinct integers, in order, if there is nothing else.
    pub fn integers(&self) -> Vec<i64> {
        let labels = self.labels.iter().filter(|_| self.is_all(Content::Integer));
        labels
            .filter_map(|text| text.trim_end_matches(".0").parse().ok())
            .collect()
    }

    /// Whether its labels are years, or all the integers from 0 or 1 up to some other.
    pub fn is_serial(&self) -> bool {
        let mut integers = self.integers();
        integers.sort_unstable();
        self.is_years()
            || matches!(integers[..], [first @ (0 | 1), .., last] if last - first == integers.len() as i64 - 1)
    }

    /// Whether it counts the rows.
    pub fn is_counter(&self) -> bool {
        // A long column is sampled, so only its start is consecutive.
        let integers = self.integers();
        self.is_distinct()
            && integers.is_sorted()
            && integers.first().is_some_and(|&first| {
                matches!(first, 0 | 1)
                    && integers
                        .iter()
                        .take(10)
                        .copied()
                        .eq((first..).take(integers.len().min(10)))
            })
    }
}
