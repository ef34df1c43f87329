use crate::files::read::catalog::{Catalog, Declared, Role};
use crate::files::read::cell::words::{is_misspelling, nearest, plain};
use crate::files::read::reading::Reading;
use crate::files::read::region::table::Region;
use crate::files::read::report::Log;

pub struct Audit<'c> {
    pub catalog: &'c Catalog,
    /// For each symbol, whether some table is for it.
    pub given: Vec<bool>,
    pub log: &'c mut Log,
}

impl<'c> Audit<'c> {
    /// The parameters and subsets that keep what the model says.
    pub(super) fn wanting(&self) -> Vec<&'c Declared> {
        let symbols = self.catalog.symbols.iter().zip(&self.given);
        symbols
            .filter(|(declared, given)| declared.role.takes_values() && !**given)
            .map(|(declared, _)| declared)
            .collect()
    }

    /// The symbol without data that a text names or misspells.
    pub(super) fn meant(&self, text: &str) -> Option<&'c Declared> {
        let (named, text) = (self.catalog.clearly_valued(text), plain(text));
        match named {
            Some(id) => (!self.given[id]).then(|| &self.catalog.symbols[id]),
            None => self
                .wanting()
                .into_iter()
                .find(|declared| is_misspelling(&text, &plain(declared.name))),
        }
    }

    /// The message for something that matches no symbol, beside these that lack data.
    pub(super) fn unmatched(
        &self,
        what: &str,
        text: &str,
        wanting: &[&'c Declared],
    ) -> Option<String> {
        let name = nearest(text, wanting.iter().map(|declared| declared.name))?;
        let declared = wanting.iter().find(|declared| declared.name == name)?;
        let state = match declared.role {
            Role::Parameter if !declared.is_required => "is left at its default",
            _ => "is not given",
        };
        Some(
            match self
                .catalog
                .valued(text)
                .is_some_and(|id| self.catalog.symbols[id].name == name)
            {
                true if declared.role == Role::Subset => format!(
                    "{what} does not hold flags for `{}`, which {state}. Write 1, yes, TRUE or x beside each member, with a column for each index",
                    declared.head()
                ),
                true => format!(
                    "{what} does not fit `{}`, which {state}. It takes numbers, with a label for each index",
                    declared.head()
                ),
                false => format!(
                    "{what} matches no symbol, and `{}` {state}; did you mean `{name}`? Rename it or take it out, or in code use `Loader::rename` or `Loader::skip`",
                    declared.head()
                ),
            },
        )
    }

    fn remedy(&self, readings: &[Reading]) -> String {
        let Some(target) = readings.iter().find_map(|reading| reading.targets.first()) else {
            return String::new();
        };
        let declared = &self.catalog.symbols[target.symbol];
        let indices = Vec::from_iter(
            declared
                .dimensions
                .iter()
                .map(|dimension| format!("`{}`", dimension.index)),
        );
        let values = (declared.role == Role::Parameter)
            .then(|| format!("the values `{}` or `value`", declared.name));
        let headings = Vec::from_iter(
            (!indices.is_empty())
                .then(|| format!("the labels {}", indices.join(", ")))
                .into_iter()
                .chain(values),
        );
        let corner = if indices.len() > 1 {
            "; in a grid, write the index that runs down in the corner"
        } else {
            ""
        };
        format!(
            "Head {}{corner}. Or state the layout in code, with `Loader::layout(\"{}\", …)`",
            headings.join(" and "),
            declared.name
        )
    }

    pub fn several(&mut self, region: &Region<'_>, readings: &[Reading]) {
        const MOST_SHOWN: usize = 4;
        let lines = String::from_iter(
            readings
                .iter()
                .take(MOST_SHOWN)
                .map(|reading| format!("\n    {}", reading.explain(region, self.catalog))),
        );
        let remedy = self.remedy(readings);
        self.log
            .errors
            .add(&region.sheet.source, region.place(), || {
                format!(
                    "this table can be read in {} ways:{lines}\n    {remedy}",
                    readings.len()
                )
            });
    }

    /// Refuses a reading that is the best, and still too odd.
    pub fn strained(&mut self, region: &Region<'_>, reading: &Reading) {
        let (closest, remedy) = (
            reading.explain(region, self.catalog),
            self.remedy(std::slice::from_ref(reading)),
        );
        self.log.errors.add(&region.sheet.source, region.place(), || {
            format!("it is not clear which cells of this table are headings, labels and values. The closest reading is\n    {closest}\n    {remedy}")
        });
    }
}
