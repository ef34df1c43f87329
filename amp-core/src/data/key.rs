use super::Space;
use crate::Result;

/// A member of a set: the enum of a listed set, or the index type of any other. Only `model!`
/// implements it.
pub trait Member: Copy + Send + Sync + 'static {
    /// The member's position in its set, from 0.
    fn index(self) -> usize;

    #[doc(hidden)]
    fn from_index(index: u32) -> Self;
}

/// What a table or tuple set is indexed by: a [`Member`], or a tuple of them. Only amp implements it.
pub trait Dimensions: Copy + Send + Sync + 'static {
    #[doc(hidden)]
    fn unpack(space: &Space, key: u128) -> Self;
}

/// Names an entry over the dimensions `D`: a typed member or a label, or a tuple of them. Only
/// amp implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a key for `{D}`",
    label = "expected a member or label of `{D}`",
    note = "a key has one member or `&str` label for each set that the symbol is declared over, in that order",
    note = "a member of another set, or of another model's set, does not fit",
    note = "an integer names a member only of a range or a listed set of integers, and is never a position; for another set, write `n.to_string()`"
)]
pub trait Key<D> {
    /// This key's bits of a packed key, from `dimension` on.
    #[doc(hidden)]
    fn locate(&self, space: &Space, dimension: usize) -> Result<u128>;
}

impl<M: Member> Dimensions for M {
    #[inline]
    fn unpack(space: &Space, key: u128) -> Self {
        M::from_index(space.fields[0].get(key))
    }
}

#[diagnostic::do_not_recommend]
impl<M: Member> Key<M> for M {
    #[inline]
    fn locate(&self, space: &Space, dimension: usize) -> Result<u128> {
        space.locate_member(dimension, self.index())
    }
}

macro_rules! label_keys {
    ($($label:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Member> Key<M> for $label {
            fn locate(&self, space: &Space, dimension: usize) -> Result<u128> { space.locate_label(dimension, self) }
        }
    )*};
}

label_keys!(&str, &&str, &String, String);

/// The members of a range, or of a listed set whose labels are all integers.
pub trait Numbered: Member {}

// Not `usize`, so that a position is never taken for a label.
macro_rules! number_keys {
    ($($number:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Numbered> Key<M> for $number {
            fn locate(&self, space: &Space, dimension: usize) -> Result<u128> { space.locate_label(dimension, &self.to_string()) }
        }
    )*};
}

number_keys!(i8, i16, i32, i64, u8, u16, u32, u64);

macro_rules! tuple_keys {
    ([$($at:tt $member:ident $part:ident)*]) => {};
    ([$($at:tt $member:ident $part:ident)*] $next_at:tt $next_member:ident $next_part:ident $($rest:tt)*) => {
        impl<$($member: Member,)* $next_member: Member> Dimensions for ($($member,)* $next_member) {
            #[inline]
            fn unpack(space: &Space, key: u128) -> Self {
                ($($member::from_index(space.fields[$at].get(key)),)* $next_member::from_index(space.fields[$next_at].get(key)))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($member: Member, $part: Key<$member>,)* $next_member: Member, $next_part: Key<$next_member>> Key<($($member,)* $next_member)> for ($($part,)* $next_part) {
            #[inline]
            fn locate(&self, space: &Space, _: usize) -> Result<u128> {
                Ok($(self.$at.locate(space, $at)? |)* self.$next_at.locate(space, $next_at)?)
            }
        }

        tuple_keys!([$($at $member $part)* $next_at $next_member $next_part] $($rest)*);
    };
}

tuple_keys!([0 M0 K0] 1 M1 K1 2 M2 K2 3 M3 K3 4 M4 K4 5 M5 K5 6 M6 K6 7 M7 K7 8 M8 K8 9 M9 K9 10 M10 K10 11 M11 K11);

impl Space {
    #[inline]
    pub(crate) fn locate<D>(&self, key: &impl Key<D>) -> Result<u128> {
        self.check_width()?;
        key.locate(self, 0)
    }
}
