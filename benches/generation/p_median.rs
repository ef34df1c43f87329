use good_lp::{Expression, ProblemVariables, variable};

use crate::measure::{self, Csr};

amp_core::model! {
    mod p_median;

    set c;
    set s;
    param distance(c, s);
    param depots = 100;
    var x(c, s) >= 0, <= 1;
    var y(s) binary;

    minimize total.. sum((c, s), distance(c, s) * x(c, s));
    served(c).. sum(s, x(c, s)) == 1;
    open(c, s).. x(c, s) <= y(s);
    chosen.. sum(s, y(s)) == depots;
}

const CUSTOMERS: usize = 100;

fn distance(customer: usize, site: usize) -> f64 {
    (customer * 331).abs_diff(site) as f64 + 1.0
}

pub fn compare(sites: usize) -> amp_core::Result<()> {
    let (data, load, _) = measure::once(|| {
        let mut data = p_median::Data::new(p_median::Sets {
            c: (0..CUSTOMERS).collect(),
            s: (0..sites).collect(),
        })?;
        data.distance
            .fill(|(customer, site)| distance(customer.index(), site.index()));
        amp_core::Result::Ok(data)
    });
    let pairs = CUSTOMERS * sites;
    let distances: Vec<f64> = (0..pairs)
        .map(|at| distance(at / sites, at % sites))
        .collect();
    let by_hand = |huge_pages| {
        let mut csr = Csr::with_capacity(
            CUSTOMERS + pairs + 1,
            pairs + sites,
            3 * pairs + sites,
            huge_pages,
        );
        csr.cost.extend_from_slice(&distances);
        csr.cost.resize(pairs + sites, 0.0);
        for customer in 0..CUSTOMERS {
            (0..sites).for_each(|site| csr.push(customer * sites + site, 1.0));
            csr.end_row(1.0);
        }
        for customer in 0..CUSTOMERS {
            for site in 0..sites {
                csr.push(customer * sites + site, 1.0);
                csr.push(pairs + site, -1.0);
                csr.end_row(0.0);
            }
        }
        (0..sites).for_each(|site| csr.push(pairs + site, 1.0));
        csr.end_row(100.0);
        csr
    };
    let (good_lp, _) = measure::cost(|| {
        let mut variables = ProblemVariables::new();
        let x = variables.add_vector(variable().min(0).max(1), pairs);
        let y = variables.add_vector(variable().binary(), sites);
        let total: Expression = x
            .iter()
            .zip(&distances)
            .map(|(&x, &distance)| distance * x)
            .sum();
        let served = x
            .chunks(sites)
            .map(|from| from.iter().sum::<Expression>().eq(1.0));
        let open = x
            .iter()
            .zip(y.iter().cycle())
            .map(|(&x, &y)| (x - y).leq(0.0));
        let rows: Vec<_> = served
            .chain(open)
            .chain([y.iter().sum::<Expression>().eq(100.0)])
            .collect();
        (variables, total, rows)
    });
    measure::compare(
        &format!("p-median {CUSTOMERS} x {sites}"),
        &data?,
        by_hand,
        good_lp,
        load,
    )
}
