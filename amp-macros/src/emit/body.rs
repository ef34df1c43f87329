//! One generated function in the making. Its parameters are `scope` to read and `out` to write.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::model::{Argument, CheckedModel, Expr, IndexId, Label, Reference, SymbolId};

pub(super) struct Body<'a> {
    pub model: &'a CheckedModel,
    /// The symbol whose statement this is.
    pub symbol: SymbolId,
    /// The function gives that symbol's own values, so it reads earlier ones from `out`.
    pub recursive: bool,
    /// The next step is the outermost of a domain, and `out` may share it among threads.
    pub shared: bool,
    /// It writes rows that have a loop, so what it does once a row need not be inlined.
    pub has_long_rows: bool,
    /// Views and sizes, fetched once at the top, by the code that fetches them.
    handles: BTreeMap<String, Ident>,
    prelude: TokenStream,
    locals: usize,
    /// The indices that the loops around the current point have bound.
    pub bound: Vec<IndexId>,
    /// What those loops have already read: a table's value, or a variable's column.
    pub known: Vec<(Expr, TokenStream)>,
    /// The labels of open sets that were named.
    pub labels: Vec<(SymbolId, String)>,
    /// The labels that are worked out from sizes.
    pub numbered: Vec<(SymbolId, Expr)>,
}

/// The members that a list of arguments stands for.
#[derive(Default)]
pub(super) struct Members {
    pub members: Vec<TokenStream>,
    /// Statements that work out lags and translations.
    setup: TokenStream,
    /// Lags that may be off the end of their set: the local, and the `Option` that it comes from.
    optional: Vec<(Ident, TokenStream)>,
    /// Each is 1, or NaN where a lag could not be worked out.
    pub certainties: Vec<Ident>,
}

impl Members {
    pub fn array(&self) -> TokenStream {
        let members = &self.members;
        quote!([#(#members),*])
    }

    /// `inside` where every member exists, else `otherwise`.
    pub fn wrap(&self, inside: TokenStream, otherwise: TokenStream) -> TokenStream {
        let setup = &self.setup;
        if self.optional.is_empty() {
            return if setup.is_empty() {
                inside
            } else {
                quote!({ #setup #inside })
            };
        }
        let (locals, options): (Vec<_>, Vec<_>) = self.optional.iter().cloned().unzip();
        quote!({ #setup if let (#(Some(#locals),)*) = (#(#options,)*) { #inside } else { #otherwise } })
    }
}

/// The local that holds an index's member, as its position in the root set.
pub(super) fn local(index: IndexId) -> Ident {
    format_ident!("i{}", index.0)
}

/// `value`, unless one of the certainties is NaN.
pub(super) fn tainted(value: TokenStream, certainties: &[Ident]) -> TokenStream {
    if certainties.is_empty() {
        value
    } else {
        quote!((#(#certainties *)* #value))
    }
}

impl<'a> Body<'a> {
    pub fn new(model: &'a CheckedModel, symbol: SymbolId) -> Self {
        Body {
            model,
            symbol,
            recursive: false,
            shared: false,
            has_long_rows: false,
            handles: BTreeMap::new(),
            prelude: (model.turning.iter().map(|&index| local(index)).enumerate())
                .map(|(depth, member)| quote!(let #member = scope.turn(#depth);))
                .collect(),
            locals: 0,
            bound: Vec::new(),
            known: Vec::new(),
            labels: Vec::new(),
            numbered: Vec::new(),
        }
    }

    /// The statements that fetch what the body reads.
    pub fn prelude(&self) -> &TokenStream {
        &self.prelude
    }

    /// Puts statements ahead of all fetching.
    pub fn before_prelude(&mut self, statements: TokenStream) {
        let prelude = &self.prelude;
        self.prelude = quote!(#statements #prelude);
    }

    pub fn fresh(&mut self, stem: &str) -> Ident {
        self.locals += 1;
        format_ident!("{stem}{}", self.locals)
    }

    /// A local for something that is fetched once, however often it is asked for.
    pub fn handle(&mut self, fetch: TokenStream) -> Ident {
        let key = fetch.to_string();
        if let Some(handle) = self.handles.get(&key) {
            return handle.clone();
        }
        let handle = self.state(fetch);
        self.handles.insert(key, handle.clone());
        handle
    }

    /// A mutable local that lives as long as the function.
    pub fn state(&mut self, initial: TokenStream) -> Ident {
        let state = self.fresh("h");
        self.prelude.extend(quote!(let mut #state = #initial;));
        state
    }

    pub fn len(&mut self, set: SymbolId) -> Ident {
        self.handle(quote!(scope.len(#set)))
    }

    pub fn axis(&mut self, subset: SymbolId) -> Ident {
        self.handle(quote!(scope.axis(#subset)))
    }

    /// The position of a member in a set.
    pub fn position(&mut self, set: SymbolId, member: TokenStream) -> TokenStream {
        if self.model.root(set) == set {
            return member;
        }
        let axis = self.axis(set);
        quote!(#axis.position(#member))
    }

    /// The member `offset` places on from `member` in a set, as an `Option`.
    pub fn shift(
        &mut self,
        set: SymbolId,
        member: TokenStream,
        offset: TokenStream,
        circular: bool,
    ) -> TokenStream {
        let (position, len) = (self.position(set, member.clone()), self.len(set));
        let shifted = if circular {
            quote!(math::rotate(#position, #offset, #len))
        } else {
            quote!(math::shift(#position, #offset, #len))
        };
        if self.model.root(set) == set {
            return shifted;
        }
        let axis = self.axis(set);
        quote!(#axis.shifted(#member, #shifted))
    }

    /// A function of the sizes alone.
    pub fn of_sizes(
        model: &CheckedModel,
        symbol: SymbolId,
        value: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> TokenStream {
        let mut body = Body {
            prelude: TokenStream::new(),
            ..Body::new(model, symbol)
        };
        let (value, prelude) = (value(&mut body), body.prelude());
        quote!(|scope: &dyn Sizes| { #prelude #value })
    }

    pub fn members<'b>(&mut self, arguments: impl IntoIterator<Item = &'b Argument>) -> Members {
        let mut members = Members::default();
        for argument in arguments {
            let member = match argument {
                Argument::Index(index) => local(*index),
                Argument::Label(_, Label::Fixed(position)) => {
                    members.members.push(quote!(#position));
                    continue;
                }
                Argument::Label(set, Label::Open(label)) => {
                    self.labels.push((*set, label.clone()));
                    self.handle(quote!(scope.label(#set, #label)))
                }
                Argument::Label(set, Label::Sized(number)) => {
                    self.numbered.push((*set, (**number).clone()));
                    let number = self.value(number);
                    self.handle(quote!(scope.numbered(#set, #number)))
                }
                Argument::Translated(index, to) => {
                    let (from, source) = (self.model.index(*index).set, local(*index));
                    let translation = self.handle(quote!(scope.translation(#from, #to)));
                    let (member, certainty) = (self.fresh("m"), self.fresh("c"));
                    members
                        .setup
                        .extend(quote!(let (#member, #certainty) = #translation.find(#source);));
                    members.certainties.push(certainty);
                    member
                }
                Argument::Shifted {
                    index,
                    offset,
                    circular,
                    within,
                } => {
                    let mut steps = self.value(offset);
                    if !crate::plan::literal(offset).is_some_and(|steps| steps.fract() == 0.0) {
                        let (offset, certainty) = (self.fresh("lag"), self.fresh("c"));
                        members.setup.extend(
                            quote!(let #offset = #steps; let #certainty = math::whole(#offset);),
                        );
                        steps = quote!(#offset * #certainty);
                        members.certainties.push(certainty);
                    }
                    let (member, from) = (self.fresh("m"), local(*index));
                    members.optional.push((
                        member.clone(),
                        self.shift(*within, quote!(#from), steps, *circular),
                    ));
                    member
                }
            };
            members.members.push(quote!(#member));
        }
        members
    }

    pub fn recall(&self, expr: &Expr) -> Option<TokenStream> {
        self.known
            .iter()
            .rev()
            .find(|(known, _)| known == expr)
            .map(|(_, tokens)| tokens.clone())
    }

    /// Statements that run `inside` with the column of a variable, or the row of an equation, if it
    /// exists. `inside` also gets the certainties of its lags.
    pub fn at_column(
        &mut self,
        reference: &Reference,
        inside: impl FnOnce(&mut Self, TokenStream, &[Ident]) -> TokenStream,
    ) -> TokenStream {
        if let Some(column) = self.recall(&Expr::Variable(reference.clone())) {
            return inside(self, column, &[]);
        }
        let (symbol, members) = (reference.symbol, self.members(&reference.arguments));
        let (key, arity) = (members.array(), reference.arguments.len());
        let statements = if crate::plan::is_whole(self.model, symbol) {
            let columns = self.handle(quote!(scope.columns::<#arity>(#symbol)));
            inside(self, quote!(#columns.at(#key)), &members.certainties)
        } else {
            let (lookup, column) = (
                self.handle(quote!(scope.lookup(#symbol))),
                self.fresh("column"),
            );
            let inside = inside(self, quote!(#column), &members.certainties);
            quote!(if let Some(#column) = #lookup.find(&#key) { #inside })
        };
        members.wrap(statements, TokenStream::new())
    }
}
