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
        let (space, entries) = (
            &domain.space,
            Entries::run(scope, symbol, domain, count, formula)?,
        );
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

    /// The values of `formula` at every key, with NaN where it has none.
    pub(crate) fn evaluate_leniently(
        scope: &Scope,
        symbol: usize,
        domain: &Domain,
        formula: ValueFn,
    ) -> Result<Vec<f64>> {
        let mut values = Entries::run(scope, symbol, domain, domain.len(), formula)?.values;
        // A fault's payload means nothing outside this thread.
        values
            .iter_mut()
            .filter(|value| value.is_nan())
            .for_each(|value| *value = f64::NAN);
        Ok(values)
    }

    fn run<'a>(
        scope: &Scope,
        symbol: usize,
        domain: &'a Domain,
        count: usize,
        formula: ValueFn,
    ) -> Result<Entries<'a>> {
        let mut entries = Entries {
            symbol,
            domain,
            values: Vec::new(),
            refused: None,
        };
        if !memory::reserve(&mut entries.values, count) {
            return Err(domain.space.too_large(count as u128));
        }
        formula(scope, domain.keys(0..count), &mut entries);
        if entries.values.len() != count {
            return Err(malformed(
                domain.space.symbol.name,
                "it does not give one number for each key",
            ));
        }
        Ok(entries)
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
