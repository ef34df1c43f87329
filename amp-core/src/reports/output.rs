//! A symbol as rows of labels and numbers, which every file format and the page start from.

use crate::data::{Domain, RawTable, Symbol};
use crate::problem::{Block, Names};
use crate::{Error, Solution};

#[derive(Clone, Debug)]
pub(crate) enum OutputCell {
    Blank,
    /// Text wherever it is written, whatever it looks like.
    Text(String),
    Number(f64),
}

impl OutputCell {
    pub fn text(&self) -> Option<&str> {
        if let OutputCell::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }
}

impl From<&str> for OutputCell {
    fn from(text: &str) -> Self {
        OutputCell::Text(text.to_owned())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Variables,
    Equations,
    Reports,
    Other,
}

pub(crate) struct Output<'a> {
    pub name: String,
    pub section: Section,
    pub symbol: Option<&'static Symbol>,
    /// The headings of the label columns, and of the number columns after them.
    pub labels: Vec<String>,
    pub parts: Vec<String>,
    pub len: usize,
    pub rows: Box<dyn Iterator<Item = Vec<OutputCell>> + 'a>,
}

fn owned(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

impl<'a> Output<'a> {
    pub fn listed(name: &str, labels: &[&str], parts: &[&str], rows: Vec<Vec<OutputCell>>) -> Self {
        Output {
            name: name.to_owned(),
            section: Section::Other,
            symbol: None,
            labels: owned(labels),
            parts: owned(parts),
            len: rows.len(),
            rows: Box::new(rows.into_iter()),
        }
    }

    /// The given entries of a table.
    pub fn table(table: &'a RawTable, section: Section) -> Self {
        let (space, symbol) = (&table.space, table.space.symbol);
        let rows = table.iter().map(|(key, value)| {
            space
                .labels(key)
                .into_iter()
                .map(OutputCell::from)
                .chain([OutputCell::Number(value)])
                .collect()
        });
        Output {
            section,
            symbol: Some(symbol),
            len: table.store.len(),
            rows: Box::new(rows),
            ..Output::listed(symbol.name, symbol.indices, &["value"], Vec::new())
        }
    }

    fn block(
        names: &'a Names,
        block: &'a Block,
        section: Section,
        parts: &[&str],
        numbers: impl Fn(usize) -> Vec<f64> + 'a,
    ) -> Self {
        let labels = move |position: usize| match block.domain() {
            Some(domain @ Domain { space, .. }) => space
                .labels(domain.key(position - block.range().start))
                .into_iter()
                .map(OutputCell::from)
                .collect(),
            None => vec![OutputCell::Text(names.name(position))],
        };
        let rows = block.range().map(move |position| {
            labels(position)
                .into_iter()
                .chain(numbers(position).into_iter().map(OutputCell::Number))
                .collect()
        });
        let headings = block
            .symbol()
            .map_or(&["name"][..], |symbol| symbol.indices);
        Output {
            section,
            symbol: block.symbol(),
            len: block.range().len(),
            rows: Box::new(rows),
            ..Output::listed(block.name(), headings, parts, Vec::new())
        }
    }

    pub fn heading(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().chain(&self.parts).map(String::as_str)
    }
}

/// The variables, equations and reports of a solution.
pub(crate) fn outputs(solution: &Solution) -> Vec<Output<'_>> {
    let (columns, rows) = (
        solution.problem().column_names(),
        solution.problem().row_names(),
    );
    let column = |at: usize| {
        vec![
            solution.column_levels()[at],
            solution.column_marginals()[at],
        ]
    };
    let row = |at: usize| {
        vec![
            solution.row_levels()[at],
            solution.row_marginals()[at],
            solution.slack(at),
        ]
    };
    let variables = columns
        .blocks()
        .iter()
        .filter(|block| !block.is_helper())
        .map(|block| {
            Output::block(
                columns,
                block,
                Section::Variables,
                &["level", "marginal"],
                column,
            )
        });
    let equations = rows
        .blocks()
        .iter()
        .filter(|block| !block.is_helper())
        .map(|block| {
            Output::block(
                rows,
                block,
                Section::Equations,
                &["level", "marginal", "slack"],
                row,
            )
        });
    variables
        .chain(equations)
        .chain(
            solution
                .reports
                .iter()
                .map(|report| Output::table(report, Section::Reports)),
        )
        .collect()
}

pub(crate) fn failure_words(error: &Error) -> &'static str {
    match error {
        Error::Infeasible(_) => "infeasible",
        Error::Unbounded(_) => "unbounded",
        Error::Data(_) | Error::Load(_) => "bad data",
        _ => "not solved",
    }
}
