//! The options of a model's tool, and their help.

use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};

use crate::data::{Kind, Schema, Symbol, entry_name};
use crate::text::TextTable;

pub(super) fn command(schema: &'static Schema) -> Command {
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    let path = |name, help| option(name, "PATH", help).value_parser(value_parser!(PathBuf));
    let flag = |name: &'static str, help: &'static str| {
        Arg::new(name)
            .long(name)
            .action(ArgAction::SetTrue)
            .help(help)
    };
    let model = [
        path(
            "data",
            "Read the data from a CSV file or a folder of them, an .xlsx workbook or a .json file",
        ),
        option(
            "set",
            "NAME=VALUE",
            "Change one input, as in rate=5 or 'demand(miami)=40'",
        )
        .action(ArgAction::Append),
        path(
            "out",
            "Write the results to a folder of CSV files, or to an .xlsx, .json or .html file",
        )
        .action(ArgAction::Append),
        path(
            "export",
            "Write the problem to an .mps or .lp file, and do not solve it",
        )
        .conflicts_with_all(["sweep", "out"]),
        path(
            "template",
            "Write the data as tables to fill in, which --data reads, and do not solve",
        )
        .conflicts_with_all(["sweep", "out"]),
        flag(
            "check",
            "Say what was read, check the data and the model's structure, and do not solve",
        )
        .conflicts_with_all(["sweep", "out"]),
        flag("quiet", "Print no listing and no progress bar"),
    ];
    let scenarios = [
        option(
            "sweep",
            "NAME=VALUES",
            "Solve for each value, as in rate=4,5,6 or rate=4:6:0.5. Several sweeps make a grid",
        )
        .action(ArgAction::Append),
        option(
            "show",
            "RESULT",
            "Compare this result across the sweep, as in ship or available.marginal",
        )
        .action(ArgAction::Append)
        .requires("sweep"),
        option(
            "shard",
            "K/N",
            "Run only part K of N of the sweep. Save it with --out part.json",
        )
        .requires("sweep"),
        option(
            "threads",
            "COUNT",
            "Solve this many scenarios at once or, with no sweep, give an integer search this many threads [default: one for each core]",
        )
        .value_parser(value_parser!(usize)),
        path(
            "merge",
            "Join the .json files of all the shards into one table",
        )
        .num_args(1..)
        .conflicts_with_all(["data", "set", "sweep", "export", "template", "check"]),
    ];
    let solver = [
        option("solver", "NAME", "The solver").value_parser(["embedded", "highs", "clarabel"]),
        option("method", "NAME", "The method").value_parser(["dual", "primal", "interior", "slp"]),
        option("time-limit", "SECONDS", "Stop a solve after this long")
            .value_parser(value_parser!(f64)),
        option(
            "iteration-limit",
            "COUNT",
            "Stop a solve after this many iterations",
        )
        .value_parser(value_parser!(u64)),
        option(
            "node-limit",
            "COUNT",
            "Stop an integer search after this many nodes",
        )
        .value_parser(value_parser!(u64)),
        option(
            "gap",
            "SHARE",
            "Stop an integer search at this relative gap",
        )
        .value_parser(value_parser!(f64)),
        flag("log", "Print the solver's iterations"),
    ];
    let command = Command::new(schema.name).about(schema.doc).args(model);
    command
        .next_help_heading("Scenarios")
        .args(scenarios)
        .next_help_heading("Solver")
        .args(solver)
        .after_help(symbols(schema))
}

/// The model's inputs and results, with their doc comments.
fn symbols(schema: &Schema) -> String {
    let section = |title: &str, wanted: fn(&Symbol) -> bool| {
        let mut table = TextTable::new("<").indented(2);
        for symbol in schema.symbols.iter().filter(|symbol| wanted(symbol)) {
            let name =
                entry_name(symbol.name, symbol.indices) + &crate::reports::bracketed(symbol.unit);
            table.row([
                name,
                Vec::from_iter(symbol.doc.split_whitespace()).join(" "),
            ]);
        }
        format!("{title}:\n{table}\n")
    };
    section("Inputs", |symbol| {
        symbol.takes_members()
            || matches!(symbol.kind, Kind::Size | Kind::Subset(_) | Kind::Input(..))
    }) + &section("Results", |symbol| {
        matches!(symbol.kind, Kind::Variable | Kind::Equation | Kind::Report)
    }) + "Exit codes: 0 solved, 2 wrong usage, 3 bad data, 4 infeasible, 5 unbounded, 6 limit reached, 1 anything else."
}
