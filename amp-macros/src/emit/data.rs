//! Expressions on data. Each is an `f64` expression that needs no parentheses around it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::body::{Body, local, tainted};
use super::number;
use crate::model::{
    Aggregate, Argument, Each, Expr, Function, IndexDomain, Operator, Reference, Relation,
};
use crate::plan::{self, Term};

/// A longer sum is cut into statements, as rustc recurses on nested operators.
const LONGEST_CHAIN: usize = 16;

impl Body<'_> {
    pub fn values(&mut self, exprs: &[Expr]) -> Vec<TokenStream> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value(&mut self, expr: &Expr) -> TokenStream {
        if let Some(known) = self.recall(expr) {
            return known;
        }
        match expr {
            Expr::Number(value) => number(*value),
            Expr::Size(size) => self.handle(quote!(scope.size(#size))).into_token_stream(),
            Expr::Named(_, value) => self.value(value),
            Expr::Parameter(reference)
            | Expr::Level(reference)
            | Expr::Marginal(reference)
            | Expr::Setting(_, reference) => self.read(expr, reference, quote!(get)),
            Expr::Variable(_) => number(f64::NAN),
            Expr::Ord(index, set) => {
                let member = local(*index);
                let position = self.position(*set, quote!(#member));
                quote!((#position as f64 + 1.0))
            }
            Expr::Card(set) => {
                let len = self.len(*set);
                quote!((#len as f64))
            }
            Expr::Val(index) => {
                let set = self.model.index(*index).set;
                let (numerals, member) = (self.handle(quote!(scope.numerals(#set))), local(*index));
                quote!(#numerals.get(#member))
            }
            Expr::Negate(inner) => {
                let inner = self.value(inner);
                quote!((-#inner))
            }
            Expr::Add(parts) => {
                let parts = self.values(parts);
                if parts.len() <= LONGEST_CHAIN {
                    quote!((#(#parts)+*))
                } else {
                    quote!(({ let mut total = 0.0f64; #(total += #parts;)* total }))
                }
            }
            Expr::Binary(operator, left, right) => self.hoisted(expr, |body| {
                let (left, right) = (body.value(left), body.value(right));
                match operator {
                    Operator::Multiply => quote!((#left * #right)),
                    Operator::Divide => quote!(math::divide(#left, #right)),
                    Operator::Power => quote!(math::power(#left, #right)),
                }
            }),
            Expr::Call(function, arguments) => {
                self.hoisted(expr, |body| call(*function, &body.values(arguments)))
            }
            Expr::Guard { value, condition } => {
                let (condition, value) = (self.condition(condition), self.value(value));
                quote!(({ let holds = #condition; if holds == 1.0 { #value } else { holds } }))
            }
            Expr::Aggregate(aggregate, domain, inner) => {
                self.hoisted(expr, |body| body.aggregate(*aggregate, domain, inner))
            }
            Expr::Piecewise { argument, points } => self.piecewise(argument, points),
            Expr::Member(_)
            | Expr::Same(..)
            | Expr::Compare(..)
            | Expr::And(_)
            | Expr::Or(_)
            | Expr::Not(_) => self.condition(expr),
        }
    }

    /// 1, 0 or NaN.
    pub fn condition(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Parameter(reference)
                if !(self.recursive && reference.symbol == self.symbol)
                    && self.recall(expr).is_none() =>
            {
                self.read(expr, reference, quote!(holds))
            }
            Expr::Member(Reference { arguments, .. }) => self
                .on_members(arguments.iter(), |body, members| {
                    body.member_test(expr, members)
                }),
            Expr::Same(left, right) => self
                .on_members([left, right].into_iter(), |body, members| {
                    body.member_test(expr, members)
                }),
            Expr::Compare(relation, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                let compare = comparison(*relation);
                quote!(#compare(#left, #right))
            }
            Expr::And(parts) | Expr::Or(parts) => {
                let (combine, decisive) = if matches!(expr, Expr::And(_)) {
                    (quote!(and), 0.0f64)
                } else {
                    (quote!(or), 1.0)
                };
                let parts: Vec<_> = parts.iter().map(|part| self.condition(part)).collect();
                quote!(({ let mut so_far = 1.0 - #decisive; #(if so_far != #decisive { so_far = math::#combine(so_far, #parts); })* so_far }))
            }
            Expr::Not(inner) => {
                let inner = self.condition(inner);
                quote!((1.0 - #inner))
            }
            _ => {
                let value = self.value(expr);
                quote!(math::truth(#value))
            }
        }
    }

    /// A condition as a `bool`, if it cannot fail.
    pub fn certain(&mut self, expr: &Expr) -> Option<TokenStream> {
        let arguments: Vec<&Argument> = match expr {
            Expr::Member(reference) => reference.arguments.iter().collect(),
            Expr::Same(left, right) => vec![left, right],
            _ => return None,
        };
        arguments
            .iter()
            .all(|argument| matches!(argument, Argument::Index(_) | Argument::Label(..)))
            .then(|| {
                let members = self.members(arguments).members;
                self.member_test(expr, &members)
            })
    }

    fn member_test(&mut self, expr: &Expr, members: &[TokenStream]) -> TokenStream {
        match (expr.reference().map(|reference| reference.symbol), members) {
            (None, _) => quote!((#(#members)==*)),
            (Some(set), [member]) if self.model.root(set) == set => {
                quote!(({ let _ = #member; true }))
            }
            // A set that a loop changes would need a new axis at every turn.
            (Some(set), [member]) if !self.model.changing.contains(&set) => {
                let axis = self.axis(set);
                quote!(#axis.contains(#member))
            }
            (Some(set), _) => {
                let lookup = self.handle(quote!(scope.lookup(#set)));
                quote!(#lookup.find(&[#(#members),*]).is_some())
            }
        }
    }

    fn on_members<'b>(
        &mut self,
        arguments: impl Iterator<Item = &'b Argument>,
        test: impl FnOnce(&mut Self, &[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let members = self.members(arguments);
        let test = test(self, &members.members);
        let value = members.wrap(
            tainted(quote!(math::flag(#test)), &members.certainties),
            number(0.0),
        );
        quote!((#value))
    }

    fn read(&mut self, expr: &Expr, reference: &Reference, method: TokenStream) -> TokenStream {
        let members = self.members(&reference.arguments);
        let (slot, key, arity) = (self.slot(expr), members.array(), reference.arguments.len());
        let value = if matches!(expr, Expr::Parameter(_))
            && reference.symbol == self.symbol
            && self.recursive
        {
            quote!(out.earlier(&#key))
        } else {
            let table = self.handle(quote!(scope.table::<#arity>(#slot)));
            let read = quote!(#table.#method(#key));
            // A fault is only a value until it is used, so a scalar can be read ahead.
            if arity == 0 {
                self.handle(read).into_token_stream()
            } else {
                read
            }
        };
        let value = members.wrap(tainted(value, &members.certainties), number(0.0));
        quote!((#value))
    }

    /// Works out a costly expression once for each combination of the indices that it depends on,
    /// where the loops around it bind more than those.
    fn hoisted(&mut self, expr: &Expr, emit: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let costly = matches!(
            expr,
            Expr::Aggregate(..)
                | Expr::Binary(Operator::Power, ..)
                | Expr::Call(
                    Function::Exp
                        | Function::Log
                        | Function::Log10
                        | Function::Sin
                        | Function::Cos
                        | Function::Tan
                        | Function::Atan
                        | Function::Tanh
                        | Function::NormalCdf
                        | Function::NormalQuantile,
                    _
                )
        );
        let free = if costly {
            // A function runs within one turn of any loop.
            Vec::from_iter(
                expr.free_indices()
                    .into_iter()
                    .filter(|index| !self.model.turning.contains(index)),
            )
        } else {
            return emit(self);
        };
        let unfinished = self.recursive
            && expr
                .any(&|inner| matches!(inner, Expr::Parameter(own) if own.symbol == self.symbol));
        if free.len() >= self.bound.len()
            || unfinished
            || (free.len() > 1 && !matches!(expr, Expr::Aggregate(..)))
        {
            return emit(self);
        }
        let sets = free
            .iter()
            .map(|&index| self.model.root(self.model.index(index).set));
        let (memo, key) = (
            self.state(quote!(scope.memo([#(#sets),*]))),
            free.iter().map(|&index| local(index)),
        );
        let outer = std::mem::replace(&mut self.bound, free.clone());
        let value = emit(self);
        self.bound = outer;
        quote!(#memo.get([#(#key),*], || #value))
    }

    fn aggregate(
        &mut self,
        aggregate: Aggregate,
        domain: &IndexDomain,
        inner: &Expr,
    ) -> TokenStream {
        let total = self.fresh("total");
        let (empty, terms) = match aggregate {
            Aggregate::Sum => (0.0, plan::sum_terms(self.model, Term::over(domain), inner)),
            Aggregate::Product => (1.0, vec![Term::over(domain)]),
            Aggregate::Min => (f64::INFINITY, vec![Term::over(domain)]),
            Aggregate::Max => (f64::NEG_INFINITY, vec![Term::over(domain)]),
        };
        let mut loops = TokenStream::new();
        for term in &terms {
            let item = if aggregate == Aggregate::Sum {
                &term.coefficient
            } else {
                inner
            };
            for nest in plan::nests(self.model, term, &storage_order(item)) {
                loops.extend(self.nest(&nest, &mut |body, certainties| {
                    let item = tainted(body.value(item), certainties);
                    match aggregate {
                        Aggregate::Sum => quote!(#total += #item;),
                        Aggregate::Product => quote!(#total *= #item;),
                        Aggregate::Min => quote!(#total = math::min(#total, #item);),
                        Aggregate::Max => quote!(#total = math::max(#total, #item);),
                    }
                }));
            }
        }
        let empty = number(empty);
        quote!(({ let mut #total = #empty; #loops #total }))
    }

    fn piecewise(&mut self, argument: &Expr, points: &[Each<(Expr, Expr)>]) -> TokenStream {
        let (argument, points) = (self.value(argument), self.points(points));
        quote!(math::piecewise(#argument, #points))
    }

    /// A `Vec` of the points `(x, y)`, in order.
    pub fn points(&mut self, points: &[Each<(Expr, Expr)>]) -> TokenStream {
        let list = self.fresh("points");
        let pushes: TokenStream = points
            .iter()
            .map(
                |Each {
                     domain,
                     item: (x, y),
                 }| {
                    self.each(domain, true, &mut |body, certainties| {
                        let (x, y) = (tainted(body.value(x), certainties), body.value(y));
                        quote!(#list.push((#x, #y));)
                    })
                },
            )
            .collect();
        quote!(({ let mut #list = ::std::vec::Vec::<(f64, f64)>::new(); #pushes #list }))
    }
}

/// The indices of an expression's widest reference: loops in that order read it from end to end.
fn storage_order(expr: &Expr) -> Vec<crate::model::IndexId> {
    let own = expr.reference().map(|reference| {
        reference
            .arguments
            .iter()
            .filter_map(Argument::index)
            .collect::<Vec<_>>()
    });
    own.into_iter()
        .chain(expr.children().into_iter().map(storage_order))
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

fn call(function: Function, arguments: &[TokenStream]) -> TokenStream {
    let path = match function {
        Function::Min | Function::Max => {
            let (pick, empty) = if function == Function::Min {
                (quote!(min), f64::INFINITY)
            } else {
                (quote!(max), f64::NEG_INFINITY)
            };
            let empty = number(empty);
            return quote!([#(#arguments),*].into_iter().fold(#empty, math::#pick));
        }
        Function::Abs => quote!(f64::abs),
        Function::Floor => quote!(f64::floor),
        Function::Ceil => quote!(f64::ceil),
        Function::Round if arguments.len() == 2 => quote!(math::round_to),
        Function::Round => quote!(f64::round),
        Function::Sign => quote!(math::sign),
        Function::Tan => quote!(math::tan),
        Function::Atan => quote!(math::atan),
        Function::Tanh => quote!(math::tanh),
        Function::Sqr => quote!(math::sqr),
        Function::Sqrt => quote!(math::sqrt),
        Function::Exp => quote!(math::exp),
        Function::Log => quote!(math::log),
        Function::Log10 => quote!(math::log10),
        Function::Sin => quote!(math::sin),
        Function::Cos => quote!(math::cos),
        Function::Mod => quote!(math::modulo),
        Function::NormalCdf => quote!(math::normal_cdf),
        Function::NormalQuantile => quote!(math::normal_quantile),
    };
    quote!(#path(#(#arguments),*))
}

/// The runtime's function for a relation.
pub(super) fn comparison(relation: Relation) -> TokenStream {
    let compare = match relation {
        Relation::Less => quote!(less),
        Relation::AtMost => quote!(at_most),
        Relation::Equal => quote!(equal),
        Relation::Unequal => quote!(unequal),
        Relation::AtLeast => quote!(at_least),
        Relation::Greater => quote!(greater),
    };
    quote!(math::#compare)
}
