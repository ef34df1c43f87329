use good_lp::{Expression, ProblemVariables, variable};

use crate::measure::{self, Csr};

/// One model in two spellings, which must cost the same.
macro_rules! ijklm {
    ($module:ident { $($algebra:tt)* }) => {
        amp_core::model! {
            mod $module;

            set i;
            set j;
            set k;
            set l;
            set m;
            set ijk(i, j, k);
            set jkl(j, k, l);
            set klm(k, l, m);
            $($algebra)*
        }

        impl $module::Data {
            fn load(tuples: &Tuples) -> amp_core::Result<Self> {
                let small = || (0..SMALL).collect();
                let mut data = Self::new($module::Sets { i: (0..tuples.size).collect(), j: small(), k: small(), l: small(), m: small() })?;
                let (i, j, k, l, m): (Vec<_>, Vec<_>, Vec<_>, Vec<_>, Vec<_>) = (data.i.iter().collect(), data.j.iter().collect(), data.k.iter().collect(), data.l.iter().collect(), data.m.iter().collect());
                for &[a, b, c] in &tuples.ijk {
                    data.ijk.insert((i[a as usize], j[b as usize], k[c as usize]))?;
                }
                for &[a, b, c] in &tuples.jkl {
                    data.jkl.insert((j[a as usize], k[b as usize], l[c as usize]))?;
                }
                for &[a, b, c] in &tuples.klm {
                    data.klm.insert((k[a as usize], l[b as usize], m[c as usize]))?;
                }
                Ok(data)
            }
        }
    };
}

ijklm!(joined {
    var x(i, j, k, l, m)$(ijk(i, j, k) and jkl(j, k, l) and klm(k, l, m)) >= 0;
    e(i).. sum((ijk(i, j, k), jkl(j, k, l), klm(k, l, m)), x(i, j, k, l, m)) >= 0;
});

ijklm!(reversed {
    var x(i, j, k, l, m)$(klm(k, l, m) and jkl(j, k, l) and ijk(i, j, k)) >= 0;
    e(i).. sum((m, l, k, j), x(i, j, k, l, m)) >= 0;
});

const SMALL: usize = 20;

struct Tuples {
    size: usize,
    ijk: Vec<[u32; 3]>,
    jkl: Vec<[u32; 3]>,
    klm: Vec<[u32; 3]>,
}

impl Tuples {
    fn random(size: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(3);
        let mut sample = |first: usize| {
            let all = (0..first * SMALL * SMALL).filter(|_| random.u32(..20) == 0);
            all.map(|at| {
                [at / (SMALL * SMALL), at / SMALL % SMALL, at % SMALL].map(|member| member as u32)
            })
            .collect()
        };
        Tuples {
            size,
            jkl: sample(SMALL),
            klm: sample(SMALL),
            ijk: sample(size),
        }
    }

    /// Calls `visit` with `true` for each column of a row, then with `false`. Like the model, it
    /// builds its indexes itself.
    #[inline(always)]
    fn join(&self, mut visit: impl FnMut(bool)) {
        let index = |tuples: &[[u32; 3]]| {
            let mut index = vec![Vec::new(); SMALL * SMALL];
            tuples
                .iter()
                .for_each(|&[a, b, c]| index[a as usize * SMALL + b as usize].push(c as usize));
            index
        };
        let (jkl, klm) = (index(&self.jkl), index(&self.klm));
        let mut ijk = self.ijk.iter().peekable();
        for i in 0..self.size as u32 {
            while let Some(&[_, j, k]) = ijk.next_if(|tuple| tuple[0] == i) {
                for &l in &jkl[j as usize * SMALL + k as usize] {
                    klm[k as usize * SMALL + l].iter().for_each(|_| visit(true));
                }
            }
            visit(false);
        }
    }
}

pub fn compare(size: usize) -> amp_core::Result<()> {
    let tuples = Tuples::random(size);
    // The loop is told its size for free.
    let mut nonzeros = 0;
    tuples.join(|is_column| nonzeros += usize::from(is_column));
    let by_hand = |huge_pages| {
        let mut csr = Csr::with_capacity(size, 0, nonzeros, huge_pages);
        tuples.join(|is_column| {
            if is_column {
                csr.push(csr.columns.len(), 1.0)
            } else {
                csr.end_row(0.0)
            }
        });
        csr
    };
    let (good_lp, _) = measure::cost(|| {
        let (mut variables, mut row, mut rows) =
            (ProblemVariables::new(), Expression::default(), Vec::new());
        tuples.join(|is_column| {
            if is_column {
                row += variables.add(variable().min(0))
            } else {
                rows.push(std::mem::take(&mut row).geq(0.0))
            }
        });
        (variables, rows)
    });
    let (data, load, _) = measure::once(|| joined::Data::load(&tuples));
    measure::compare(&format!("IJKLM {size}"), &data?, by_hand, good_lp, load)?;
    let (data, load, _) = measure::once(|| reversed::Data::load(&tuples));
    measure::compare(
        &format!("IJKLM {size}, reversed"),
        &data?,
        by_hand,
        good_lp,
        load,
    )
}
