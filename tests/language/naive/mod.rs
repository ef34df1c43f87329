//! A second, slow implementation of the language, which shares no code with the compiler. It
//! interprets a model's text, and has no plans, indexes or sparsity to get wrong.

mod evaluate;
mod syntax;

use std::collections::BTreeMap;

use evaluate::{Index, Linear};
pub use evaluate::{Key, Symbols, Table};
use syntax::{Expr, Reader, Word};

#[derive(Debug, PartialEq)]
pub struct Row {
    pub name: String,
    pub bounds: [f64; 2],
    pub entries: Vec<(usize, f64)>,
}

#[derive(Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub bounds: [f64; 2],
    pub cost: f64,
}

/// What the statements so far have made.
#[derive(Default)]
pub struct Naive {
    pub symbols: Symbols,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub offset: f64,
    pub reports: Vec<Word>,
}

const INFINITY: f64 = f64::INFINITY;

impl Naive {
    pub fn run(&mut self, statements: Word) {
        for statement in statements.split(';').filter(|text| !text.trim().is_empty()) {
            let mut reader = Reader(statement);
            match Reader(statement).word() {
                "set" | "param" | "report" => self.table(&mut reader),
                "var" => self.variable(&mut reader),
                "minimize" | "maximize" => self.objective(&mut reader),
                word if word.contains('.') => self.bound(&mut reader),
                _ => self.equation(&mut reader),
            }
            assert_eq!(reader.0.trim(), "", "left unread in `{statement}`");
        }
    }

    /// The name in `name(domain)$condition`, and the combinations that it has.
    fn head(&self, head: &Expr) -> (Word, Vec<Vec<Index>>) {
        match head {
            Expr::Call(name, domain) => (name, self.symbols.combinations(domain, &[])),
            Expr::Binary("$", head, condition) => {
                let (name, mut all) = self.head(head);
                all.retain(|at| self.symbols.number(condition, at) != 0.0);
                (name, all)
            }
            _ => panic!("{head:?} is no head"),
        }
    }

    fn table(&mut self, reader: &mut Reader) {
        let kind = reader.word();
        let (name, all) = self.head(&reader.operand());
        assert!(reader.eat("="));
        let definition = reader.expr();
        if kind == "report" {
            self.fix_levels();
        }
        self.symbols.tables.insert(name, Table::default());
        self.reports.extend((kind == "report").then_some(name));
        for at in all {
            let value = self.symbols.number(&definition, &at);
            let entries = &mut self.symbols.tables.get_mut(name).unwrap().entries;
            match kind {
                "set" if value == 0.0 => None,
                "set" => entries.insert(key(&at), 1.0),
                _ => entries.insert(key(&at), value),
            };
        }
    }

    /// A model with reports has no rows that bind and pushes every variable to its upper bound,
    /// so its levels and marginals are known without a solver.
    fn fix_levels(&mut self) {
        for (variable, positions) in &self.symbols.columns {
            let table = |value: fn(&Column) -> f64| {
                let entry = |(key, &at): (&Key, &usize)| (key.clone(), value(&self.columns[at]));
                let entries = positions.iter().map(entry).collect();
                Table {
                    entries,
                    default: 0.0,
                }
            };
            self.symbols.tables.extend([
                (
                    &*format!("{variable}.l").leak(),
                    table(|column| column.bounds[1]),
                ),
                (
                    &*format!("{variable}.m").leak(),
                    table(|column| column.cost),
                ),
            ]);
        }
    }

    fn variable(&mut self, reader: &mut Reader) {
        reader.word();
        let (name, all) = self.head(&reader.operand());
        let lower = reader.eat(">=").then(|| reader.operand());
        reader.eat(",");
        let upper = reader.eat("<=").then(|| reader.operand());
        let mut positions = BTreeMap::new();
        for at in all {
            let bound = |limit: &Option<Expr>| Some(self.symbols.number(limit.as_ref()?, &at));
            positions.insert(key(&at), self.columns.len());
            self.columns.push(Column {
                name: entry(name, &key(&at)),
                bounds: [
                    bound(&lower).unwrap_or(-INFINITY),
                    bound(&upper).unwrap_or(INFINITY),
                ],
                cost: 0.0,
            });
        }
        self.symbols.columns.insert(name, positions);
    }

    fn bound(&mut self, reader: &mut Reader) {
        let head = reader.operand();
        let (name, all) = self.head(&head);
        let (variable, attribute) = name.split_once('.').unwrap();
        let mut target = &head;
        while let Expr::Binary(_, inner, _) = target {
            target = inner;
        }
        let (Expr::Call(_, arguments), true) = (target, reader.eat("=")) else {
            panic!("{head:?} sets no bound");
        };
        let definition = reader.expr();
        for at in all {
            let key = self.symbols.key(arguments, &at).unwrap();
            if let Some(&column) = self.symbols.columns[variable].get(&key) {
                let sides = match attribute {
                    "lo" => 0..1,
                    "up" => 1..2,
                    _ => 0..2,
                };
                self.columns[column].bounds[sides].fill(self.symbols.number(&definition, &at));
            }
        }
    }

    fn objective(&mut self, reader: &mut Reader) {
        let [_sense, _name, _dots] = [(); 3].map(|()| reader.word());
        let Linear(offset, terms) = self.symbols.value(&reader.expr(), &[]);
        self.offset = offset;
        for (column, cost) in terms {
            self.columns[column].cost += cost;
        }
    }

    fn equation(&mut self, reader: &mut Reader) {
        let (name, all) = self.head(&reader.operand());
        assert!(reader.eat(".."));
        let (left, relation, right) = (reader.operand(), reader.word(), reader.operand());
        let upper = reader.eat("<=").then(|| reader.operand());
        for at in all {
            let [left, right] = [&left, &right].map(|side| self.symbols.value(side, &at));
            let (bounds, Linear(constant, terms)) = match (relation, &upper) {
                (_, Some(upper)) => ([left.0, self.symbols.number(upper, &at)], right),
                ("<=", _) => ([-INFINITY, 0.0], left.plus(-1.0, right)),
                (">=", _) => ([0.0, INFINITY], left.plus(-1.0, right)),
                _ => ([0.0, 0.0], left.plus(-1.0, right)),
            };
            let mut merged = BTreeMap::new();
            for (column, coefficient) in terms {
                *merged.entry(column).or_insert(0.0) += coefficient;
            }
            self.rows.push(Row {
                name: entry(name, &key(&at)),
                bounds: bounds.map(|bound| bound - constant),
                entries: merged.into_iter().filter(|entry| entry.1 != 0.0).collect(),
            });
        }
    }
}

fn key(at: &[Index]) -> Key {
    at.iter().map(|index| index.label).collect()
}

pub fn entry(name: &str, key: &Key) -> String {
    match &Vec::from_iter(key.iter().map(i32::to_string))[..] {
        [] => name.into(),
        labels => format!("{name}({})", labels.join(", ")),
    }
}
