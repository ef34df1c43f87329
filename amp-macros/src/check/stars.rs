//! `*` as a dimension: a set of the labels that inline data and steps give the symbol.

use proc_macro2::{Ident, Span};

use super::rust_names::camel_case;
use super::{Checker, Notes};
use crate::diagnostics::{Reported, Result, enumerate, nearest};
use crate::model::{Argument, Definition, IndexId, Label, Members, Part, Symbol, SymbolId};
use crate::parse::syntax::{Name, Statement};
use crate::source::Site;

pub(super) struct Star {
    /// The symbol that has the dimension.
    owner: String,
    given: Vec<(Part, Site)>,
    /// What is read is checked at the end, as a later step may give it.
    read: Vec<(Part, Site)>,
}

impl Checker<'_> {
    pub(super) fn misplaced_star(&mut self, site: Site) -> Reported {
        self.error(
            site,
            "`*` stands only in the declaration of a parameter, a report or a tuple set",
        )
        .help("name one label, or declare a set of the labels and run over that")
    }

    /// A new dimension, with a set of its own that is named after the symbol.
    pub(super) fn star(&mut self, site: Site) -> IndexId {
        let owner = self.context.name.clone();
        let is_taken = |name: &String| {
            let mut declared = self
                .file
                .statements
                .iter()
                .flat_map(Statement::declares)
                .map(|declared| &declared.text);
            let is_alike = |other: &String| camel_case(other) == camel_case(name);
            declared.any(is_alike)
                || self
                    .stars
                    .keys()
                    .any(|&set| is_alike(&self.model.symbol(set).name))
        };
        let names = (1..).map(|copy| {
            if copy == 1 {
                format!("{owner}_label")
            } else {
                format!("{owner}_label{copy}")
            }
        });
        let name = names
            .into_iter()
            .find(|name| !is_taken(name))
            .unwrap_or_default()
            .replace('$', "");
        let [field, member_type] =
            [&name, &camel_case(&name)].map(|name| Ident::new(name, Span::call_site()));
        let set = SymbolId(self.model.symbols.len());
        self.model.symbols.push(Symbol {
            doc: format!("The labels of a `*` dimension of `{owner}`."),
            location: self.source.location(site.start),
            ..Symbol::bare(
                &name,
                field,
                Definition::RootSet {
                    member_type,
                    members: Members::Listed(Vec::new()),
                },
            )
        });
        self.notes.push(Notes {
            is_used: true,
            ..Notes::new(site)
        });
        self.stars.insert(
            set,
            Star {
                owner,
                given: Vec::new(),
                read: Vec::new(),
            },
        );
        self.new_index(&name, set)
    }

    fn mention(&mut self, star: SymbolId, part: Part, site: Site) {
        let is_given = self.context.gives_labels;
        if let Some(star) = self.stars.get_mut(&star) {
            if is_given {
                &mut star.given
            } else {
                &mut star.read
            }
            .push((part, site));
        }
    }

    pub(super) fn star_label(&mut self, label: &Name, star: SymbolId) -> Label {
        self.mention(star, Part::Label(label.text.clone()), label.site);
        Label::Open(label.text.clone())
    }

    /// An index of another set, which stands for the label of its member.
    pub(super) fn translated(
        &mut self,
        member: &Argument,
        star: SymbolId,
        site: Site,
    ) -> Result<Argument> {
        let &Argument::Index(index) = member else {
            let error = self.error(site, "a lag or lead does not reach into a `*` dimension");
            return Err(error.help(
                "declare the symbol over a set, or copy this part of it into a parameter over one",
            ));
        };
        self.mention(star, Part::Set(self.model.index(index).set), site);
        Ok(Argument::Translated(index, star))
    }

    /// The labels of a set, where the model's text lists them.
    fn labels_of(&self, set: SymbolId) -> Option<Vec<String>> {
        const LONGEST_SPELLED: u64 = 1000;
        match (
            &self.model.symbol(set).definition,
            &self.notes[set.0].labels,
        ) {
            (_, Some(labels)) if self.model.symbol(set).steps.is_empty() => {
                let mut labels = Vec::from_iter(labels);
                labels.sort_unstable_by_key(|&(_, position)| position);
                Some(labels.into_iter().map(|(label, _)| label.clone()).collect())
            }
            (
                Definition::RootSet {
                    members: Members::Range { first, last },
                    ..
                },
                _,
            ) if last.abs_diff(*first) < LONGEST_SPELLED => {
                Some((*first..=*last).map(|number| number.to_string()).collect())
            }
            _ => self.labels_of(*self.sets_of(set).first()?),
        }
    }

    /// Gives each `*` its members, and refuses what is read and never given.
    pub(super) fn close_stars(&mut self) {
        let is_sound = self.diagnostics.errors() == 0;
        for set in Vec::from_iter(self.stars.keys().copied()) {
            let (mut parts, mut labels) = (Vec::new(), std::collections::HashMap::new());
            for (part, site) in &self.stars[&set].given {
                // A subset can change at run time, so it brings all the members of its root set.
                let spelled = match *part {
                    Part::Label(ref label) => vec![label.clone()],
                    Part::Set(source) => {
                        self.labels_of(self.model.root(source)).unwrap_or_else(|| {
                            parts.push((Part::Set(self.model.root(source)), *site));
                            Vec::new()
                        })
                    }
                };
                for label in spelled {
                    let position = labels.len() as u32;
                    if *labels.entry(label.clone()).or_insert(position) == position {
                        parts.push((Part::Label(label), *site));
                    }
                }
            }
            self.notes[set.0].labels = Some(labels);
            let members = self.star_members(set, &parts);
            if is_sound {
                self.refuse_stray_reads(
                    set,
                    &Vec::from_iter(parts.into_iter().map(|(part, _)| part)),
                );
            }
            if matches!(members, Members::Labels(_)) {
                self.notes[set.0].labels = None;
            }
            if let Definition::RootSet { members: own, .. } =
                &mut self.model.symbols[set.0].definition
            {
                *own = members;
            }
        }
    }

    fn star_members(&mut self, set: SymbolId, parts: &[(Part, Site)]) -> Members {
        let label = |(part, _): &(Part, Site)| match part {
            Part::Label(label) => Some(label.clone()),
            Part::Set(_) => None,
        };
        let Some(labels) = parts.iter().map(label).collect::<Option<Vec<_>>>() else {
            return Members::Labels(parts.iter().map(|(part, _)| part.clone()).collect());
        };
        let owner = self.model.symbol(set).name.clone();
        let listed =
            labels
                .into_iter()
                .zip(parts)
                .enumerate()
                .map(|(position, (text, &(_, site)))| {
                    let mut variant = self.label_variant(
                        &owner,
                        &Name {
                            text: text.clone(),
                            site,
                        },
                        position,
                    );
                    // The site may be that of an index, which an editor must not take for this variant.
                    variant.set_span(Span::call_site());
                    (text, variant)
                });
        Members::Listed(listed.collect())
    }

    fn refuse_stray_reads(&mut self, set: SymbolId, parts: &[Part]) {
        let Star { owner, read, .. } = &self.stars[&set];
        let (owner, read, given) = (
            owner.clone(),
            read.clone(),
            self.labels_of(set).unwrap_or_default(),
        );
        if parts.is_empty() {
            self.error(self.notes[set.0].name, format!("nothing gives `{owner}` a label for this `*`"))
                .help("give it inline data or steps; for labels that come with run-time data, declare a set of them");
            return;
        }
        for (part, site) in read {
            let wanted = match &part {
                Part::Set(source) if parts.contains(&Part::Set(self.model.root(*source))) => {
                    continue;
                }
                Part::Set(source) => self.labels_of(*source),
                Part::Label(label) => Some(vec![label.clone()]),
            };
            let has = |label: &String| {
                self.has_label(label, set)
                    || parts.iter().any(
                        |part| matches!(part, Part::Set(source) if self.has_label(label, *source)),
                    )
            };
            let (message, help) = match wanted
                .map(|labels| labels.into_iter().find(|label| !has(label)))
            {
                Some(None) => continue,
                Some(Some(label)) => {
                    let near = nearest(&label, given.iter().map(String::as_str))
                        .filter(|_| matches!(part, Part::Label(_)));
                    let help = near.map_or_else(
                        || {
                            format!(
                                "it has {}; give it this one in its inline data or in a step",
                                enumerate(&given)
                            )
                        },
                        |near| format!("did you mean `{near}`?"),
                    );
                    (format!("nothing gives `{owner}` the label `{label}`"), help)
                }
                None => (
                    format!(
                        "this index runs over an open set, whose members `{owner}` may not have as labels"
                    ),
                    format!("declare `{owner}` over that set"),
                ),
            };
            self.error(site, message).help(help);
        }
    }
}
