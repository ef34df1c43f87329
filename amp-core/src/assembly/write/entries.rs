use crate::Result;
use crate::assembly::contract::malformed;
use crate::assembly::program::ValueFn;
use crate::assembly::read::Scope;
use crate::assembly::read::fault::Fault;
use crate::data::{Domain, memory};

/// Takes one number for each key of a domain, in order.
pub struct Entries<'a> {
    symbol: usize,
    domain: &'a Domain,
    values: Vec<f64>,
    refused: Option<(usize, Fault)>,
}

impl Entries<'_> {
    /// The values of `formula` at the first `count` keys of a symbol. `role` names them in an
    /// error, as in "the upper bound of ".
    pub(crate) fn evaluate(
        scope: &Scope,
        symbol: usize,
        domain: &Domain,
        count: usize,
        formula: ValueFn,
        role: &str,
    ) -> Result<Vec<f64>> {
        let space = &domain.space;
        let mut entries = Entries {
            symbol,
            domain,
            values: Vec::new(),
            refused: None,
        };
        if !memory::reserve(&mut entries.values, count) {
            return Err(space.too_large(count as u128));
        }
        formula(scope, domain.keys(0..count), &mut entries);
        if entries.values.len() != count {
            return Err(malformed(
                space.symbol.name,
                "it does not give one number for each key",
            ));
        }
        match entries.refused {
            None => Ok(entries.values),
            Some((position, fault)) => {
                let what = format!("{role}{}", domain.entry_name(position));
                Err(fault.error(
                    scope,
                    space,
                    domain.key(position),
                    space.symbol.location.1,
                    &what,
                ))
            }
        }
    }

    #[inline(always)]
    pub fn push(&mut self, value: f64) {
        if value.is_nan() {
            self.refuse(value);
        }
        self.values.push(value);
    }

    #[cold]
    fn refuse(&mut self, value: f64) {
        self.refused
            .get_or_insert_with(|| (self.values.len(), Fault::behind(value)));
    }

    /// An entry of the parameter that is being computed.
    pub fn earlier(&self, members: &[u32]) -> f64 {
        let key = self.domain.space.pack(members);
        match self.domain.find(key) {
            Some(position) => self.values.get(position).copied().unwrap_or_else(|| {
                Fault::NotYet {
                    slot: self.symbol,
                    key,
                }
                .raise()
            }),
            None => 0.0,
        }
    }
}
