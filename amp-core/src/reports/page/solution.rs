//! The page of a solution, and that of a model without one.

use super::Page;
use crate::data::{Kind, entry_name};
use crate::problem::Names;
use crate::reports::chart::bars;
use crate::reports::{Output, OutputCell, Section, bracketed, outputs};
use crate::text::number;
use crate::{Error, Problem, Solution};

/// A symbol with up to this many entries that are not zero gets a bar chart.
const MOST_BARS: usize = 24;
/// Ranges cost a solve with the basis for each row, so a page leaves them out above this many.
const MOST_RANGED_ROWS: usize = 20_000;

pub(crate) fn solution_page(solution: &Solution) -> String {
    let problem = solution.problem();
    let mut page = Page::new(problem.name());
    page.paragraph(solution.schema.map_or("", |schema| schema.doc));
    let objective = solution.schema.and_then(|schema| {
        schema.symbols.iter().find(|symbol| {
            matches!(symbol.kind, Kind::Objective) && symbol.name == problem.objective_name
        })
    });
    let value =
        number(solution.objective()) + &bracketed(objective.map_or("", |symbol| symbol.unit));
    let mut facts = vec![
        ("Status", solution.status().to_string()),
        (&problem.objective_name, value),
    ];
    facts.extend(solution.bound().map(|bound| ("Best bound", number(bound))));
    facts.extend(size(problem));
    page.facts(&facts);
    page.preformatted(objective.map_or("", |symbol| symbol.algebra));
    if solution.bound().is_some() {
        page.paragraph("Marginals are those with the integer variables fixed at their levels.");
    }
    binding_rows(&mut page, solution);
    let mut section = Section::Other;
    for output in outputs(solution) {
        if std::mem::replace(&mut section, output.section) != output.section {
            page.heading(2, &format!("{section:?}"));
        }
        symbol(&mut page, output);
    }
    ranges(&mut page, solution);
    matrix(&mut page, problem);
    page.finish()
}

pub(crate) fn failure_page(error: &Error) -> String {
    let status = crate::reports::failure_words(error);
    let mut page = Page::new("No solution");
    page.facts(&[("Status", status.to_owned())]);
    page.heading(2, "Diagnosis");
    page.preformatted(&error.to_string());
    page.finish()
}

fn size(problem: &Problem) -> [(&'static str, String); 3] {
    [
        ("Rows", problem.rows()),
        ("Columns", problem.columns()),
        ("Nonzeros", problem.nonzeros()),
    ]
    .map(|(name, count)| (name, count.to_string()))
}

/// The positions of the user's own rows or columns.
fn own(names: &Names) -> impl Iterator<Item = usize> {
    names
        .blocks()
        .iter()
        .filter(|block| !block.is_helper())
        .flat_map(|block| block.range())
}

fn binding_rows(page: &mut Page, solution: &Solution) {
    let (names, marginals) = (solution.problem().row_names(), solution.row_marginals());
    let mut binding: Vec<usize> = own(names)
        .filter(|&row| marginals[row] != 0.0 || solution.slack(row) == 0.0)
        .collect();
    binding.sort_by(|&left, &right| marginals[right].abs().total_cmp(&marginals[left].abs()));
    let rows = binding.into_iter().map(|row| {
        let unit = names
            .block(row)
            .and_then(|block| block.symbol())
            .map_or("", |symbol| symbol.marginal_unit);
        vec![
            OutputCell::Text(names.name(row) + &bracketed(unit)),
            OutputCell::Number(solution.row_levels()[row]),
            OutputCell::Number(marginals[row]),
        ]
    });
    page.heading(2, "Binding rows");
    page.paragraph("These rows are at their limit. The price is the change in the objective per unit added to the right-hand side.");
    page.table(Output::listed(
        "binding",
        &["row"],
        &["level", "price"],
        rows.collect(),
    ));
}

fn symbol(page: &mut Page, mut output: Output<'_>) {
    page.heading(
        3,
        &entry_name(
            &output.name,
            output.symbol.map_or(&[][..], |symbol| symbol.indices),
        ),
    );
    if let Some(symbol) = output.symbol {
        page.paragraph(symbol.doc);
        page.preformatted(symbol.algebra);
        for part in &mut output.parts {
            *part += &bracketed(if part == "marginal" {
                symbol.marginal_unit
            } else {
                symbol.unit
            });
        }
    }
    if output.section != Section::Equations && output.len <= 1000 {
        let rows: Vec<Vec<OutputCell>> = output.rows.collect();
        let bar = |row: &Vec<OutputCell>| match row[output.labels.len()] {
            OutputCell::Number(value) if value != 0.0 && value.is_finite() => {
                let labels: Vec<&str> = row.iter().filter_map(OutputCell::text).collect();
                Some((labels.join(", "), value))
            }
            _ => None,
        };
        let nonzero: Vec<_> = rows.iter().filter_map(bar).collect();
        if (2..=MOST_BARS).contains(&nonzero.len()) {
            page.figure(&bars(&output.name, &nonzero));
        }
        output.rows = Box::new(rows.into_iter());
    }
    page.table(output);
}

fn ranges(page: &mut Page, solution: &Solution) {
    let problem = solution.problem();
    page.heading(2, "Ranges");
    if problem.rows() > MOST_RANGED_ROWS {
        return page.paragraph(&format!(
            "Left out for a model of over {MOST_RANGED_ROWS} rows. `solution.ranging()` gives them."
        ));
    }
    let ranging = match solution.ranging() {
        Ok(ranging) => ranging,
        Err(error) => return page.paragraph(&error.to_string()),
    };
    let rows = |names: &Names, numbers: [&[f64]; 3]| {
        own(names)
            .map(|at| {
                [OutputCell::Text(names.name(at))]
                    .into_iter()
                    .chain(numbers.map(|values| OutputCell::Number(values[at])))
                    .collect()
            })
            .collect()
    };
    page.heading(3, "Objective coefficients");
    page.paragraph("The levels stay as they are while one coefficient moves between these ends.");
    page.table(Output::listed(
        "costs",
        &["variable"],
        &["coefficient", "lower", "upper"],
        rows(
            problem.column_names(),
            [problem.cost(), ranging.cost_lower(), ranging.cost_upper()],
        ),
    ));
    page.heading(3, "Right-hand sides");
    page.paragraph(
        "The prices stay as they are while one right-hand side moves between these ends.",
    );
    page.table(Output::listed(
        "sides",
        &["row"],
        &["price", "lower", "upper"],
        rows(
            problem.row_names(),
            [
                solution.row_marginals(),
                ranging.rhs_lower(),
                ranging.rhs_upper(),
            ],
        ),
    ));
}

fn matrix(page: &mut Page, problem: &Problem) {
    page.heading(2, "Matrix");
    // A large matrix is pictured by block, and a small one by entry as well.
    page.figure(&problem.block_picture().svg());
    if problem.rows().max(problem.columns()) <= 60
        && let Ok(picture) = problem.picture(&[], &[])
    {
        page.figure(&picture.svg());
    }
}
