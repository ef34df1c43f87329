use crate::data::{MISSING, is_missing};

/// Memos over more keys than this remember only the latest.
const MOST_KEYS: usize = 1 << 24;

/// Keeps a costly value that depends on only some of the indices around it. It is worked out when
/// first needed, so the conditions around it still guard it.
pub struct Memo<const N: usize> {
    sizes: [u32; N],
    values: Vec<f64>,
    latest: Option<([u32; N], f64)>,
}

impl<const N: usize> Memo<N> {
    pub(super) fn new(sizes: [u32; N]) -> Self {
        let keys = sizes
            .iter()
            .fold(1usize, |keys, &size| keys.saturating_mul(size as usize));
        Memo {
            sizes,
            values: vec![MISSING; if N > 0 && keys <= MOST_KEYS { keys } else { 0 }],
            latest: None,
        }
    }

    #[inline]
    pub fn get(&mut self, key: [u32; N], compute: impl FnOnce() -> f64) -> f64 {
        let value = match self.values.get_mut(super::view::offset(&key, &self.sizes)) {
            Some(value) => value,
            None => {
                self.latest.take_if(|(latest, _)| *latest != key);
                &mut self.latest.get_or_insert((key, MISSING)).1
            }
        };
        if is_missing(*value) {
            *value = compute();
        }
        *value
    }
}
