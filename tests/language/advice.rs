//! The compiler's suggestions, applied: each gives a model that compiles and has the value that was
//! meant. The macro's own tests check that these are the suggestions which the mistakes get.

use crate::figures::assert_figures;

macro_rules! advice {
    (
        { $($common:tt)* }
        $($name:ident = $value:literal { $($before:tt)* } [$($wrong:tt)*] $($says:literal)? => [$($right:tt)*] { $($after:tt)* })*
    ) => {
        amp_core::model! {
            #[allow(unused, ignored_index)]
            mod mended;
            $($common)*
            $($($before)* $($right)* $($after)*)*
            maximize total.. sum(crop, x(crop));
        }

        const FIGURES: &str = concat!($(stringify!($name), " = ", $value, ";"),*);
    };
}

include!("../../amp-macros/src/tests/advice_cases.rs");

#[test]
fn every_suggestion_gives_what_was_meant() -> amp_core::Result<()> {
    let solution = mended::Data::new(mended::Sets {
        weeks: 3,
        open: [7, 5].into(),
    })?
    .solve()?;
    assert_figures(&solution, FIGURES);
    Ok(())
}
