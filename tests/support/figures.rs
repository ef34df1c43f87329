//! Expected figures, compared with a solution.

use amp_core::Solution;
use amp_core::files::SavedSolution;

/// Asserts figures such as `objective = 7425; ship(chicago, miami) = 0; available.m(chicago) = -15`,
/// to 1e-6. They are separated by `;` or line ends. A name is a level or a report, and with `.m` a marginal.
#[track_caller]
pub fn assert_figures(solution: &Solution, figures: &str) {
    let mut wrong = Vec::new();
    for figure in figures
        .split([';', '\n'])
        .map(str::trim)
        .filter(|figure| !figure.is_empty())
    {
        let (name, expected) = figure
            .rsplit_once(" = ")
            .expect("a figure is `name = number`");
        let (found, expected) = (
            find(solution, name),
            expected.parse::<f64>().expect("a number"),
        );
        if !found.is_some_and(|found| (found - expected).abs() <= 1e-6 * expected.abs().max(1.0)) {
            wrong.push(format!("{name} is {found:?}, not {expected}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn find(solution: &Solution, name: &str) -> Option<f64> {
    let (table, labels) = name.split_at(name.find('(').unwrap_or(name.len()));
    let (symbol, columns, rows) = match table.strip_suffix(".m") {
        _ if name == "objective" => return Some(solution.objective()),
        Some(symbol) => (
            symbol,
            solution.column_marginals(),
            solution.row_marginals(),
        ),
        None => (table, solution.column_levels(), solution.row_levels()),
    };
    let (problem, entry) = (solution.problem(), format!("{symbol}{labels}"));
    let column = problem
        .column_names()
        .find(&entry)
        .map(|column| columns[column]);
    let report = || {
        let labels = labels
            .trim_matches(['(', ')'])
            .split(", ")
            .filter(|label| !label.is_empty());
        let saved: SavedSolution =
            serde_json::from_value(serde_json::to_value(solution).ok()?).ok()?;
        saved.get(table, &Vec::from_iter(labels))
    };
    column
        .or_else(|| Some(rows[problem.row_names().find(&entry)?]))
        .or_else(report)
}
