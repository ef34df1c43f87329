use std::fmt;

use crate::text::{TextTable, number};

/// How well a model's values match observed ones. A measure that the values do not define, such as
/// the correlation of one pair, is `None`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    pairs: Vec<(String, f64, f64)>,
}

/// From `(name, observed, modelled)`.
impl<N: Into<String>> FromIterator<(N, f64, f64)> for Fit {
    fn from_iter<I: IntoIterator<Item = (N, f64, f64)>>(pairs: I) -> Self {
        Fit {
            pairs: pairs
                .into_iter()
                .map(|(name, observed, modelled)| (name.into(), observed, modelled))
                .collect(),
        }
    }
}

fn ratio(above: f64, below: f64) -> Option<f64> {
    Some(above / below).filter(|ratio| ratio.is_finite())
}

impl Fit {
    /// Each name with its observed and its modelled value.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, f64, f64)> {
        self.pairs
            .iter()
            .map(|(name, observed, modelled)| (name.as_str(), *observed, *modelled))
    }

    fn sum(&self, term: impl Fn(f64, f64) -> f64) -> f64 {
        self.pairs()
            .map(|(_, observed, modelled)| term(observed, modelled))
            .sum()
    }

    fn means(&self) -> (f64, f64) {
        let count = self.pairs.len() as f64;
        (
            self.sum(|observed, _| observed) / count,
            self.sum(|_, modelled| modelled) / count,
        )
    }

    /// The sums of squares about the means, observed and modelled, and that of the products.
    fn moments(&self) -> (f64, f64, f64) {
        let (a, b) = self.means();
        (
            self.sum(|x, _| (x - a) * (x - a)),
            self.sum(|_, y| (y - b) * (y - b)),
            self.sum(|x, y| (x - a) * (y - b)),
        )
    }

    /// The mean of `|modelled - observed|`.
    pub fn mean_absolute_deviation(&self) -> Option<f64> {
        ratio(self.sum(|x, y| (y - x).abs()), self.pairs.len() as f64)
    }

    /// The absolute deviations as a share of the absolute observed values, in percent.
    pub fn percent_absolute_deviation(&self) -> Option<f64> {
        ratio(
            100.0 * self.sum(|x, y| (y - x).abs()),
            self.sum(|x, _| x.abs()),
        )
    }

    /// Pearson's coefficient.
    pub fn correlation(&self) -> Option<f64> {
        let (observed, modelled, cross) = self.moments();
        ratio(cross, (observed * modelled).sqrt())
    }

    /// The intercept and slope of the modelled values on the observed ones. A perfect fit has 0 and 1.
    pub fn regression(&self) -> Option<(f64, f64)> {
        let ((a, b), (observed, _, cross)) = (self.means(), self.moments());
        ratio(cross, observed).map(|slope| (b - slope * a, slope))
    }

    /// Theil's U2: the root of the squared deviations over that of the squared observations. 0 is
    /// perfect, and on changes 1 is no better than predicting none.
    pub fn theil_u(&self) -> Option<f64> {
        ratio(
            self.sum(|x, y| (y - x) * (y - x)).sqrt(),
            self.sum(|x, _| x * x).sqrt(),
        )
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut pairs, limit) = (TextTable::new("<>").indented(2), crate::text::shown(f));
        pairs.row(["", "observed", "modelled", "difference"]);
        for (name, observed, modelled) in self.pairs().take(limit) {
            pairs.numbers(name, [observed, modelled, modelled - observed]);
        }
        write!(f, "{pairs}")?;
        crate::reports::write_cut(f, limit, self.pairs.len())?;
        let (intercept, slope) = self.regression().unzip();
        let mut measures = TextTable::new("<>");
        for (name, value) in [
            ("Mean absolute deviation", self.mean_absolute_deviation()),
            (
                "Percent absolute deviation",
                self.percent_absolute_deviation(),
            ),
            ("Correlation", self.correlation()),
            ("Regression intercept", intercept),
            ("Regression slope", slope),
            ("Theil's U", self.theil_u()),
        ] {
            measures.row([
                name.to_owned(),
                value.map_or_else(|| "undefined".into(), number),
            ]);
        }
        write!(f, "{measures}")
    }
}
