//! Changing expressions in place: other indices put in, and named expressions written out.

use super::{
    Argument, CheckedModel, Constraint, Definition, Each, Expr, IndexDomain, IndexId, Limits,
    Reference, Row, Setting, Statement,
};

impl Expr {
    /// Applies a change to every node, from the leaves up.
    pub fn rewrite(&mut self, change: &impl Fn(&mut Expr)) {
        for argument in self.arguments_mut() {
            if let Argument::Shifted { offset, .. } = argument {
                offset.rewrite(change);
            }
        }
        let children: Vec<&mut Expr> = match self {
            Expr::Negate(inner) | Expr::Not(inner) | Expr::Named(_, inner) => vec![inner],
            Expr::Add(items) | Expr::Call(_, items) | Expr::And(items) | Expr::Or(items) => {
                items.iter_mut().collect()
            }
            Expr::Binary(_, left, right)
            | Expr::Compare(_, left, right)
            | Expr::Guard {
                value: left,
                condition: right,
            } => vec![left, right],
            Expr::Aggregate(_, domain, body) => {
                [domain.exprs(), vec![body]].into_iter().flatten().collect()
            }
            Expr::Piecewise { argument, points } => listed(points, |(x, y)| vec![x, y])
                .into_iter()
                .chain([&mut **argument])
                .collect(),
            _ => Vec::new(),
        };
        children.into_iter().for_each(|child| child.rewrite(change));
        change(self);
    }

    fn arguments_mut(&mut self) -> Vec<&mut Argument> {
        match self {
            Expr::Same(left, right) => vec![left, right],
            Expr::Parameter(reference)
            | Expr::Member(reference)
            | Expr::Variable(reference)
            | Expr::Level(reference)
            | Expr::Marginal(reference)
            | Expr::Setting(_, reference) => reference.arguments.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// Puts another index, or a label, in place of an index. A label fits only where the index is a plain argument.
    pub fn substitute(&mut self, old: IndexId, new: &Argument) {
        let rename =
            |index: &mut IndexId| *index = new.index().filter(|_| *index == old).unwrap_or(*index);
        self.rewrite(&|expr| {
            if let Expr::Ord(index, _) | Expr::Val(index) = expr {
                rename(index);
            }
            for argument in expr.arguments_mut() {
                match argument {
                    Argument::Index(index) if *index == old => *argument = new.clone(),
                    Argument::Shifted { index, .. } | Argument::Translated(index, _) => {
                        rename(index)
                    }
                    _ => {}
                }
            }
        });
    }

    /// Leaves only the text of each named expression.
    pub fn write_out(&mut self) {
        self.rewrite(&|expr| {
            if let Expr::Named(_, value) = expr {
                *expr = std::mem::replace(&mut **value, Expr::Number(0.0));
            }
        });
    }

    /// Reads each variable's level in its place.
    pub fn at_levels(mut self) -> Expr {
        self.rewrite(&|expr| {
            if let Expr::Variable(reference) = expr {
                *expr = Expr::Level(reference.clone());
            }
        });
        self
    }
}

impl IndexDomain {
    fn exprs(&mut self) -> Vec<&mut Expr> {
        self.condition.as_deref_mut().into_iter().collect()
    }
}

fn offsets<'a>(arguments: impl IntoIterator<Item = &'a mut Argument>) -> Vec<&'a mut Expr> {
    let offset = |argument: &'a mut Argument| match argument {
        Argument::Shifted { offset, .. } => Some(&mut **offset),
        _ => None,
    };
    arguments.into_iter().filter_map(offset).collect()
}

fn in_reference(reference: &mut Reference) -> Vec<&mut Expr> {
    offsets(&mut reference.arguments)
}

fn listed<T>(items: &mut [Each<T>], within: fn(&mut T) -> Vec<&mut Expr>) -> Vec<&mut Expr> {
    let exprs = items
        .iter_mut()
        .flat_map(|Each { domain, item }| [domain.exprs(), within(item)]);
    exprs.flatten().collect()
}

fn in_limits(limits: &mut Limits) -> impl Iterator<Item = &mut Expr> {
    limits.lower.iter_mut().chain(&mut limits.upper)
}

fn in_row(row: &mut Row) -> Vec<&mut Expr> {
    match row {
        Row::Single { left, right, .. } => vec![left, right],
        Row::Between { lower, body, upper } => vec![lower, body, upper],
    }
}

fn in_definition(definition: &mut Definition) -> Vec<&mut Expr> {
    match definition {
        Definition::Subset { parents, .. } => parents.as_deref_mut().into_iter().collect(),
        Definition::Input(input) => in_limits(&mut input.limits)
            .chain(&mut input.formula)
            .collect(),
        Definition::Computed { value, limits } => in_limits(limits).chain([value]).collect(),
        Definition::Check(value)
        | Definition::Objective { value, .. }
        | Definition::Report(Some(value))
        | Definition::Named(value) => vec![value],
        Definition::Variable(variable) => {
            let values = variable
                .values
                .iter_mut()
                .flat_map(|values| listed(values, |value| vec![value]));
            in_limits(&mut variable.bounds).chain(values).collect()
        }
        Definition::Equation(Constraint::Row(row)) => in_row(row),
        Definition::Equation(Constraint::Indicator { row, switch, .. }) => in_row(row)
            .into_iter()
            .chain(in_reference(switch))
            .collect(),
        Definition::Equation(Constraint::AtLeast { count, rows }) => {
            listed(rows, in_row).into_iter().chain([count]).collect()
        }
        Definition::Equation(Constraint::Sos { members, .. }) => listed(members, in_reference),
        _ => Vec::new(),
    }
}

fn in_statement(statement: &mut Statement) -> Vec<&mut Expr> {
    match statement {
        Statement::Declaration(_) => Vec::new(),
        Statement::Loop { test, body, .. } => {
            body.iter_mut().flat_map(in_statement).chain(test).collect()
        }
        Statement::Assignment(assignment) => {
            let values = match &mut assignment.setting {
                Setting::Value(value)
                | Setting::Lower(value)
                | Setting::Upper(value)
                | Setting::Fixed(value)
                | Setting::Start(value)
                | Setting::Scale(value) => vec![value],
                Setting::Points(_, points) => listed(points, |point| vec![point]),
                Setting::EvenGrid { from, to, count } => vec![from, to, count],
            };
            [
                assignment.domain.exprs(),
                in_reference(&mut assignment.target),
                values,
            ]
            .into_iter()
            .flatten()
            .collect()
        }
    }
}

impl CheckedModel {
    /// The model as it is planned, with every named expression written out.
    pub fn written_out(&self) -> CheckedModel {
        let mut model = self.clone();
        let in_symbols = model.symbols.iter_mut().flat_map(|symbol| {
            let leads = offsets(symbol.leads.iter_mut().map(|(_, member)| member));
            [
                symbol.head.exprs(),
                leads,
                in_definition(&mut symbol.definition),
            ]
        });
        in_symbols
            .chain(model.statements.iter_mut().map(in_statement))
            .flatten()
            .for_each(Expr::write_out);
        model
    }
}
