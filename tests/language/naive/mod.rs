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
    sets: Vec<Word>,
}

const INFINITY: f64 = f64::INFINITY;

impl Naive {
    pub fn run(&mut self, statements: Word) {
        self.block(statements, &[]);
        if self.reports.is_empty() {
            return;
        }
        self.symbols.at_levels.set(true);
        for (name, (head, text)) in self.symbols.named.clone() {
            let all = self.head(&head).1.into_iter();
            let entries = all
                .map(|at| (key(&at), self.symbols.number(&text, &at)))
                .collect();
            self.symbols.tables.insert(
                name,
                Table {
                    entries,
                    default: 0.0,
                },
            );
            self.reports.push(name);
        }
    }

    fn block(&mut self, statements: Word, outer: &[Index]) {
        for statement in syntax::statements(statements) {
            let mut reader = Reader(statement);
            match Reader(statement).word() {
                "set" | "param" | "report" => self.table(&mut reader),
                "let" => self.named(&mut reader),
                "for" => self.for_loop(&mut reader, outer),
                "var" => self.variable(&mut reader),
                "minimize" | "maximize" => self.objective(&mut reader),
                word if word.contains('.') => self.bound(&mut reader, outer),
                word if self.symbols.tables.contains_key(word) => self.step(&mut reader, outer),
                _ => self.equation(&mut reader),
            }
            assert_eq!(reader.0.trim(), "", "left unread in `{statement}`");
        }
    }

    fn head(&self, head: &Expr) -> (Word, Vec<Vec<Index>>) {
        self.symbols.head(head, &[])
    }

    fn named(&mut self, reader: &mut Reader) {
        let (_, head, _) = (reader.word(), reader.operand(), reader.word());
        self.symbols
            .named
            .insert(head.name(), (head, reader.expr()));
    }

    fn for_loop(&mut self, reader: &mut Reader, outer: &[Index]) {
        let (_, domain, _) = (reader.word(), reader.operand(), reader.word());
        let body = std::mem::take(&mut reader.0)
            .trim_end()
            .strip_suffix('}')
            .unwrap();
        let (domain, condition) = match domain {
            Expr::Binary("$", domain, condition) => (*domain, *condition),
            domain => (domain, Expr::Number(1.0)),
        };
        for at in self.symbols.extend(&domain, outer) {
            if self.symbols.number(&condition, &at) != 0.0 {
                self.block(body, &at);
            }
        }
    }

    fn value(&self, name: Word, definition: &Expr, key: &Key, at: &[Index]) -> f64 {
        let combined = self
            .sets
            .contains(&name)
            .then(|| self.symbols.combines(definition, key));
        combined
            .flatten()
            .map_or_else(|| self.symbols.number(definition, at), f64::from)
    }

    fn store(&mut self, name: Word, key: Key, value: f64) {
        let entries = &mut self.symbols.tables.get_mut(name).unwrap().entries;
        match self.sets.contains(&name) {
            true if value == 0.0 => entries.remove(&key),
            true => entries.insert(key, 1.0),
            false => entries.insert(key, value),
        };
    }

    fn step(&mut self, reader: &mut Reader, outer: &[Index]) {
        let (head, _, definition) = (reader.operand(), reader.word(), reader.expr());
        let (name, all) = self.symbols.head(&head, outer);
        let values = Vec::from_iter(all.iter().filter_map(|at| {
            let key = self.symbols.key(head.arguments(), at)?;
            Some((self.value(name, &definition, &key, at), key))
        }));
        values
            .into_iter()
            .for_each(|(value, key)| self.store(name, key, value));
    }

    fn table(&mut self, reader: &mut Reader) {
        let (kind, head) = (reader.word(), reader.operand());
        let name = head.name();
        if kind == "report" {
            self.fix_levels();
        }
        self.symbols.tables.insert(name, Table::default());
        self.reports.extend((kind == "report").then_some(name));
        self.sets.extend((kind == "set").then_some(name));
        if !reader.eat("=") && !reader.eat("default") {
            return;
        }
        let definition = reader.expr();
        if reader.eat("..") {
            let beyond = i32::from(reader.eat("="));
            let [first, end] =
                [definition, reader.expr()].map(|end| self.symbols.number(&end, &[]) as i32);
            return (first..end + beyond).for_each(|label| self.store(name, vec![label], 1.0));
        }
        // A `*` has no members to run over, and a table reads as 0 where it has no entry.
        if head
            .arguments()
            .iter()
            .any(|set| matches!(set, Expr::Call("*", _)))
        {
            return;
        }
        for at in self.head(&head).1 {
            self.store(
                name,
                key(&at),
                self.value(name, &definition, &key(&at), &at),
            );
        }
    }

    /// Lets later statements read the bounds of a variable.
    fn show_bounds(&mut self, variable: Word) {
        for (side, attribute) in ["lo", "up"].into_iter().enumerate() {
            let columns = self.symbols.columns[variable].iter();
            let entries = columns
                .map(|(key, &at)| (key.clone(), self.columns[at].bounds[side]))
                .collect();
            self.symbols.tables.insert(
                format!("{variable}.{attribute}").leak(),
                Table {
                    entries,
                    default: 0.0,
                },
            );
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
        self.symbols
            .tables
            .insert(format!("{name}.l").leak(), Table::default());
        self.show_bounds(name);
    }

    fn bound(&mut self, reader: &mut Reader, outer: &[Index]) {
        let (head, _, definition) = (reader.operand(), reader.word(), reader.expr());
        let (name, all) = self.symbols.head(&head, outer);
        let (variable, attribute) = name.split_once('.').unwrap();
        let settings = Vec::from_iter(all.iter().filter_map(|at| {
            let key = self.symbols.key(head.arguments(), at)?;
            Some((
                *self.symbols.columns[variable].get(&key)?,
                self.symbols.number(&definition, at),
                key,
            ))
        }));
        for (column, value, key) in settings {
            let sides = match attribute {
                "lo" => 0..1,
                "up" => 1..2,
                "l" => 0..0,
                _ => 0..2,
            };
            self.columns[column].bounds[sides].fill(value);
            if matches!(attribute, "l" | "fx") {
                self.store(format!("{variable}.l").leak(), key, value);
            }
        }
        self.show_bounds(variable);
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
        let head = reader.operand();
        let (name, all) = self.head(&head);
        let has_lead = head
            .arguments()
            .iter()
            .any(|item| matches!(item, Expr::Binary("+" | "-" | "++" | "--", ..)));
        let named = |at: Vec<Index>| {
            Some((
                if has_lead {
                    self.symbols.key(head.arguments(), &at)?
                } else {
                    key(&at)
                },
                at,
            ))
        };
        let all = BTreeMap::from_iter(all.into_iter().filter_map(named));
        assert!(reader.eat(".."));
        let (left, relation, right) = (reader.operand(), reader.word(), reader.operand());
        let upper = reader.eat("<=").then(|| reader.operand());
        for (key, at) in all {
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
                name: entry(name, &key),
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
