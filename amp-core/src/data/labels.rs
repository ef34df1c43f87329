use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};

use super::Symbol;
use crate::Result;
use crate::error::DataErrorKind;

/// The labels of an open set, built by `collect()` or `into()` from strings or integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Members(pub(crate) Vec<Arc<str>>);

/// A string or an integer that can name a member of a set.
#[diagnostic::on_unimplemented(
    message = "a set's members are named by strings or integers, not by `{Self}`"
)]
pub trait Label {
    /// The label as text.
    fn to_label(&self) -> Arc<str>;
}

macro_rules! labels {
    ($label:ident => $text:expr; $($source:ty),*) => {$(
        impl Label for $source {
            fn to_label(&self) -> Arc<str> {
                let $label = self;
                Arc::from($text)
            }
        }
    )*};
}

labels!(label => AsRef::<str>::as_ref(label); str, String, Box<str>, Arc<str>, std::borrow::Cow<'_, str>);
labels!(label => label.to_string(); char, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl<L: Label + ?Sized> Label for &L {
    fn to_label(&self) -> Arc<str> {
        L::to_label(self)
    }
}

impl<L: Label> FromIterator<L> for Members {
    fn from_iter<I: IntoIterator<Item = L>>(labels: I) -> Self {
        Members(labels.into_iter().map(|label| label.to_label()).collect())
    }
}

impl<I: IntoIterator<Item: Label>> From<I> for Members {
    fn from(labels: I) -> Self {
        labels.into_iter().collect()
    }
}

/// Up to this many labels, a search is quicker than a hash.
const FEW: usize = 8;
/// The labels of a range are spelled out in pages of this many, when first asked for.
const PAGE: usize = 4096;

/// The members of a root set, in order.
#[derive(Debug)]
pub struct Labels {
    pub(crate) symbol: &'static Symbol,
    len: usize,
    names: Names,
}

#[derive(Debug)]
enum Names {
    Listed {
        labels: Vec<Arc<str>>,
        positions: HashMap<Arc<str>, u32>,
        numbers: OnceLock<Vec<Option<i64>>>,
    },
    Range {
        first: i64,
        pages: Vec<OnceLock<Vec<String>>>,
    },
}

impl Labels {
    pub(crate) fn listed(symbol: &'static Symbol, Members(labels): Members) -> Result<Self> {
        let mut positions =
            HashMap::with_capacity(if labels.len() > FEW { labels.len() } else { 0 });
        for (position, label) in labels.iter().enumerate() {
            let repeated = if labels.len() > FEW {
                positions.insert(label.clone(), position as u32).is_some()
            } else {
                labels[..position].contains(label)
            };
            if repeated {
                let message = format!(
                    "the label `{label}` is repeated in the set `{}`: give each member once",
                    symbol.name
                );
                return Err(symbol.error(
                    DataErrorKind::RepeatedLabel,
                    vec![label.to_string()],
                    message,
                ));
            }
        }
        Ok(Labels {
            symbol,
            len: labels.len(),
            names: Names::Listed {
                labels,
                positions,
                numbers: OnceLock::new(),
            },
        })
    }

    pub(crate) fn range(symbol: &'static Symbol, first: i64, last: i64) -> Self {
        let len = (i128::from(last) - i128::from(first) + 1).clamp(0, u32::MAX.into()) as usize;
        Labels {
            symbol,
            len,
            names: Names::Range {
                first,
                pages: vec![OnceLock::new(); len.div_ceil(PAGE)],
            },
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_range(&self) -> bool {
        matches!(self.names, Names::Range { .. })
    }

    /// The label at a position, which must be in the set.
    pub(crate) fn label(&self, position: u32) -> &str {
        let position = position as usize;
        match &self.names {
            Names::Listed { labels, .. } => &labels[position],
            Names::Range { first, pages } => {
                let start = position - position % PAGE;
                let spell = || {
                    (start..self.len)
                        .take(PAGE)
                        .map(|n| (first + n as i64).to_string())
                        .collect()
                };
                &pages[position / PAGE].get_or_init(spell)[position % PAGE]
            }
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len as u32).map(|position| self.label(position))
    }

    /// The number that an integer label stands for.
    pub(crate) fn number(&self, position: u32) -> Option<i64> {
        match &self.names {
            Names::Listed {
                labels, numbers, ..
            } => numbers.get_or_init(|| labels.iter().map(|label| label.parse().ok()).collect())
                [position as usize],
            Names::Range { first, .. } => Some(first + i64::from(position)),
        }
    }

    pub(crate) fn find(&self, label: &str) -> Option<u32> {
        match &self.names {
            Names::Listed { labels, .. } if labels.len() <= FEW => labels
                .iter()
                .position(|known| **known == *label)
                .map(|at| at as u32),
            Names::Listed { positions, .. } => positions.get(label).copied(),
            Names::Range { first, .. } => {
                let position =
                    u32::try_from(label.parse::<i64>().ok()?.checked_sub(*first)?).ok()?;
                ((position as usize) < self.len && self.label(position) == label)
                    .then_some(position)
            }
        }
    }

    /// The label most like a misspelt one, if any is close.
    fn nearest(&self, label: &str) -> Option<&str> {
        let Names::Listed { labels, .. } = &self.names else {
            return None;
        };
        let wanted = label.trim().to_lowercase();
        let allowed = wanted.chars().count() / 3;
        // Callers may probe with many unknown labels, so a large set is not searched.
        let candidates = labels
            .iter()
            .filter(|known| known.len().abs_diff(wanted.len()) <= allowed)
            .take(2000);
        let distances = candidates.map(|known| {
            (
                strsim::osa_distance(&wanted, &known.to_lowercase()),
                &**known,
            )
        });
        distances
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, _)| distance <= allowed)
            .map(|(_, known)| known)
    }

    /// The position of a label that was given for `user`.
    pub(crate) fn locate(&self, label: &str, user: &Symbol) -> Result<u32> {
        self.find(label).ok_or_else(|| {
            let remedy = self.remedy(label);
            let message = format!(
                "unknown label `{label}` for `{}`: it is not in the set `{}`; {remedy}",
                user.name, self.symbol.name
            );
            user.error(DataErrorKind::UnknownLabel, vec![label.to_owned()], message)
        })
    }

    /// What to tell someone who gave a label that is not in the set.
    pub(crate) fn remedy(&self, label: &str) -> String {
        if let Some(nearest) = self.nearest(label) {
            return format!("did you mean `{nearest}`?");
        }
        let first: Vec<_> = (0..self.len.min(FEW) as u32)
            .map(|position| self.label(position))
            .collect();
        match self.len {
            0 => "that set is empty".to_owned(),
            1..=FEW => format!("its members are {}", first.join(", ")),
            len => format!("its {len} members begin {}", first.join(", ")),
        }
    }

    pub(crate) fn same_as(&self, other: &Labels) -> bool {
        std::ptr::eq(self, other)
            || match (&self.names, &other.names) {
                (Names::Listed { labels: ours, .. }, Names::Listed { labels: theirs, .. }) => {
                    ours == theirs
                }
                (Names::Range { first: ours, .. }, Names::Range { first: theirs, .. }) => {
                    ours == theirs && self.len == other.len
                }
                _ => false,
            }
    }
}
