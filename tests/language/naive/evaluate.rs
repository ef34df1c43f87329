//! The value of an expression, by trying every combination of its indices.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::syntax::{Expr, Word};

/// Every label is an integer.
pub type Key = Vec<i32>;

#[derive(Default)]
pub struct Table {
    pub entries: BTreeMap<Key, f64>,
    pub default: f64,
}

/// A constant, and a coefficient for each mention of a column.
#[derive(Default)]
pub struct Linear(pub f64, pub Vec<(usize, f64)>);

impl Linear {
    pub fn plus(mut self, factor: f64, other: Linear) -> Linear {
        self.0 += factor * other.0;
        let scaled = other.1.iter().map(|&(column, a)| (column, factor * a));
        self.1.extend(scaled);
        self
    }
}

#[derive(Default)]
pub struct Symbols {
    /// Parameters and reports, and sets with a 1 for each member.
    pub tables: BTreeMap<Word, Table>,
    pub aliases: BTreeMap<Word, Word>,
    pub columns: BTreeMap<Word, BTreeMap<Key, usize>>,
    /// The head and the text of each `let`.
    pub named: BTreeMap<Word, (Expr, Expr)>,
    /// Variables stand for their levels.
    pub at_levels: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct Index {
    name: Word,
    set: Word,
    pub label: i32,
}

fn find(indices: &[Index], name: Word) -> Option<Index> {
    indices.iter().rfind(|index| index.name == name).copied()
}

impl Symbols {
    fn members(&self, set: Word) -> Vec<i32> {
        let set = self.aliases.get(set).unwrap_or(&set);
        self.tables[set].entries.keys().map(|key| key[0]).collect()
    }

    /// The combinations of a domain that pass its conditions, each after the `outer` indices.
    pub fn combinations(&self, domain: &[Expr], outer: &[Index]) -> Vec<Vec<Index>> {
        let mut all = vec![outer.to_vec()];
        for part in domain {
            all = all.iter().flat_map(|at| self.extend(part, at)).collect();
        }
        all
    }

    pub fn extend(&self, part: &Expr, at: &[Index]) -> Vec<Vec<Index>> {
        let over = |name, set| {
            let with = |label| [at, &[Index { name, set, label }]].concat();
            self.members(set).into_iter().map(with).collect()
        };
        let (mut all, condition): (Vec<_>, _) = match part {
            Expr::Call("", parts) => return self.combinations(parts, at),
            Expr::Call(name, none)
                if none.is_empty() && find(at, name).is_none() && *name != "n" =>
            {
                return over(name, name);
            }
            Expr::Binary("in", name, set) => match (&**name, &**set) {
                (Expr::Call(name, _), Expr::Call(set, _)) => return over(name, set),
                _ => panic!("{part:?} is no domain"),
            },
            Expr::Binary("$", domain, condition) => (self.extend(domain, at), &**condition),
            Expr::Binary("+" | "-" | "++" | "--", index, _) => return self.extend(index, at),
            Expr::Call(_, indices) if !indices.is_empty() => (self.combinations(indices, at), part),
            // A label or a controlled index in a tuple set stays as it is.
            _ => return vec![at.to_vec()],
        };
        all.retain(|at| self.number(condition, at) != 0.0);
        all
    }

    /// The name in `name(domain)$condition`, and the combinations that it has.
    pub fn head(&self, head: &Expr, outer: &[Index]) -> (Word, Vec<Vec<Index>>) {
        match head {
            Expr::Call(name, domain) => (name, self.combinations(domain, outer)),
            Expr::Binary("$", head, condition) => {
                let (name, mut all) = self.head(head, outer);
                all.retain(|at| self.number(condition, at) != 0.0);
                (name, all)
            }
            _ => panic!("{head:?} is no head"),
        }
    }

    /// The indices of a head at one key, if it has that key.
    fn entry_of(&self, head: &Expr, key: &Key) -> Option<Vec<Index>> {
        if let Expr::Binary("$", head, condition) = head {
            return self
                .entry_of(head, key)
                .filter(|at| self.number(condition, at) != 0.0);
        }
        let mut parts = head.arguments().iter().zip(key);
        parts.try_fold(Vec::new(), |at, (part, &label)| {
            self.extend(part, &at)
                .into_iter()
                .find(|longer| longer[at.len()].label == label)
        })
    }

    /// Whether a key is in a combination of bare sets, if the expression is one.
    pub fn combines(&self, expr: &Expr, key: &Key) -> Option<bool> {
        Some(match expr {
            Expr::Call("", inner) => self.combines(&inner[0], key)?,
            Expr::Call(set, none) if none.is_empty() => {
                self.tables.get(set)?.entries.contains_key(key)
            }
            Expr::Binary("+", left, right) => {
                self.combines(left, key)? | self.combines(right, key)?
            }
            Expr::Binary("*", left, right) => {
                self.combines(left, key)? & self.combines(right, key)?
            }
            Expr::Binary("-", left, right) => {
                self.combines(left, key)? & !self.combines(right, key)?
            }
            _ => return None,
        })
    }

    pub fn number(&self, expr: &Expr, at: &[Index]) -> f64 {
        self.value(expr, at).0
    }

    /// An index stands for its label, and for NaN once a lag has taken it off its set.
    pub fn value(&self, expr: &Expr, at: &[Index]) -> Linear {
        match expr {
            Expr::Number(number) => Linear(*number, Vec::new()),
            Expr::Call(name, arguments) => self.call(name, arguments, at),
            Expr::Binary(operator, left, right) => self.binary(operator, left, right, at),
        }
    }

    /// The members of the set that an index runs over, and its position there.
    fn place(&self, expr: &Expr, at: &[Index]) -> Option<(Vec<i32>, usize)> {
        let Expr::Call(name, _) = expr else {
            return None;
        };
        let index = find(at, name)?;
        let members = self.members(index.set);
        let position = members.binary_search(&index.label).ok()?;
        Some((members, position))
    }

    fn binary(&self, operator: Word, left: &Expr, right: &Expr, at: &[Index]) -> Linear {
        if let ("+" | "-" | "++" | "--", Some((own, from))) = (operator, self.place(left, at)) {
            let (members, right) = match right {
                Expr::Binary("in", steps, set) => (self.members(set.name()), &**steps),
                _ => (own.clone(), right),
            };
            let from = members.binary_search(&own[from]).unwrap();
            let sign = if operator.starts_with('+') { 1 } else { -1 };
            let mut to = from as isize + sign * self.number(right, at) as isize;
            if operator.len() == 2 {
                to = to.rem_euclid(members.len() as isize);
            }
            let member = usize::try_from(to).ok().and_then(|to| members.get(to));
            return Linear(member.map_or(f64::NAN, |&label| label.into()), Vec::new());
        }
        let right = self.value(right, at);
        if operator == "$" && right.0 == 0.0 {
            return Linear::default();
        }
        let left = self.value(left, at);
        let (a, b) = (left.0, right.0);
        let holds = match operator {
            "$" => return left,
            "+" => return left.plus(1.0, right),
            "-" => return left.plus(-1.0, right),
            "*" if left.1.is_empty() => return Linear::default().plus(a, right),
            "*" => return Linear::default().plus(b, left),
            "/" => return Linear::default().plus(1.0 / b, left),
            "^" => return Linear(a.powf(b), Vec::new()),
            "<" => a < b,
            "<=" => a <= b,
            "==" => a == b,
            "!=" => a != b,
            ">=" => a >= b,
            ">" => a > b,
            "and" => a != 0.0 && b != 0.0,
            "or" => a != 0.0 || b != 0.0,
            _ => panic!("`{operator}` is out of place"),
        };
        Linear(holds.into(), Vec::new())
    }

    fn call(&self, name: Word, arguments: &[Expr], at: &[Index]) -> Linear {
        let number = |position: usize| self.number(&arguments[position], at);
        let place = || self.place(&arguments[0], at).unwrap();
        let terms = || {
            let all = self.extend(&arguments[0], at).into_iter();
            all.map(|at| self.value(&arguments[1], &at))
        };
        let numbers = || terms().map(|term| term.0);
        let constant = match (name, arguments) {
            ("", [inner]) => return self.value(inner, at),
            ("sum", _) => return terms().fold(Linear::default(), |sum, term| sum.plus(1.0, term)),
            ("if", [_, then, otherwise]) => {
                return self.value(if number(0) != 0.0 { then } else { otherwise }, at);
            }
            ("all", _) => numbers().all(|holds| holds != 0.0).into(),
            ("any", _) => numbers().any(|holds| holds != 0.0).into(),
            ("sign", _) => {
                if number(0) == 0.0 {
                    0.0
                } else {
                    number(0).signum()
                }
            }
            ("round", _) => (number(0) * 10f64.powf(number(1))).round() / 10f64.powf(number(1)),
            ("tan", _) => number(0).tan(),
            ("atan", _) => number(0).atan(),
            ("tanh", _) => number(0).tanh(),
            ("prod", _) => numbers().product(),
            ("smin", _) => numbers().fold(f64::INFINITY, f64::min),
            ("smax", _) => numbers().fold(f64::NEG_INFINITY, f64::max),
            ("ord", _) => place().1 as f64 + 1.0,
            ("first", _) => (place().1 == 0).into(),
            ("last", _) => (place().1 + 1 == place().0.len()).into(),
            ("card", [Expr::Call(set, _)]) => self.members(set).len() as f64,
            ("val", _) => number(0),
            ("not", _) => (number(0) == 0.0).into(),
            ("abs", _) => number(0).abs(),
            ("sqr", _) => number(0) * number(0),
            ("min", _) => number(0).min(number(1)),
            ("max", _) => number(0).max(number(1)),
            ("mod", _) => number(0) % number(1),
            _ => match find(at, name) {
                Some(index) if arguments.is_empty() => index.label.into(),
                _ => return self.reference(name, arguments, at),
            },
        };
        Linear(constant, Vec::new())
    }

    pub fn key(&self, arguments: &[Expr], at: &[Index]) -> Option<Key> {
        // In a head, a tuple set stands for its indices.
        let members = arguments.iter().flat_map(|argument| match argument {
            Expr::Call(_, indices) if !indices.is_empty() => &indices[..],
            _ => std::slice::from_ref(argument),
        });
        let labels = members.map(|member| self.number(member, at));
        labels
            .map(|label| label.is_finite().then_some(label as i32))
            .collect()
    }

    fn reference(&self, name: Word, arguments: &[Expr], at: &[Index]) -> Linear {
        let Some(key) = self.key(arguments, at) else {
            return Linear::default();
        };
        if let Some((head, text)) = self.named.get(name.trim_end_matches(".l")) {
            let outer = self
                .at_levels
                .replace(self.at_levels.get() || name.ends_with(".l"));
            let own = self.entry_of(head, &key);
            let value = own.map(|own| self.value(text, &own)).unwrap_or_default();
            self.at_levels.set(outer);
            return value;
        }
        if self.at_levels.get() && self.columns.contains_key(name) {
            return self.reference(format!("{name}.l").leak(), arguments, at);
        }
        if let Some(columns) = self.columns.get(name) {
            return Linear(0.0, Vec::from_iter(columns.get(&key).map(|&at| (at, 1.0))));
        }
        let table = &self.tables[name];
        Linear(
            *table.entries.get(&key).unwrap_or(&table.default),
            Vec::new(),
        )
    }
}
