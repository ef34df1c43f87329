//! A travelling salesman of 40 cities. There are far too many subtours to forbid them all, so the
//! model is solved without, and each loop that turns up joins a run-time set for the next solve.

use amp_core::model;

model! {
    /// Choose two roads at every city, without closing any of the known loops.
    mod salesman: mip;

    set city;
    alias city: a, b;
    set subtour;
    set visits(subtour, city);

    param east(city);
    param north(city);
    param miles(a, b) = round(sqrt(sqr(east(a) - east(b)) + sqr(north(a) - north(b))));

    var road(a, b)$(ord(a) < ord(b)) binary;

    minimize length.. sum((a, b), miles(a, b) * road(a, b));
    through(a).. sum(b, road(a, b) + road(b, a)) == 2;
    unclosed(subtour)..
        sum((visits(subtour, a), visits(subtour, b)), road(a, b)) <= sum(visits(subtour, a), 1) - 1;
}

const CITIES: usize = 40;

/// Cities scattered by a rule, so that every run has the same map.
fn map(subtours: &[Vec<usize>]) -> amp_core::Result<salesman::Data> {
    let mut data = salesman::Data::new(salesman::Sets {
        city: (0..CITIES).collect(),
        subtour: (0..subtours.len()).collect(),
    })?;
    data.east
        .fill(|city| ((city.index() + 7).pow(3) * 37 % 997) as f64);
    data.north
        .fill(|city| ((city.index() + 11).pow(2) * 211 % 991) as f64);
    let cities: Vec<_> = data.city.iter().collect();
    for (subtour, members) in data.subtour.iter().zip(subtours) {
        for &city in members {
            data.visits.insert((subtour, cities[city]))?;
        }
    }
    Ok(data)
}

/// The loops that the chosen roads make, each as its cities in order.
fn loops(solution: &salesman::Solution) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); CITIES];
    for ((a, b), _) in solution.road.level.iter().filter(|&(_, used)| used == 1.0) {
        neighbours[a.index()].push(b.index());
        neighbours[b.index()].push(a.index());
    }
    let mut seen = [false; CITIES];
    let mut loops = Vec::new();
    while let Some(first) = seen.iter().position(|seen| !seen) {
        let next = |&city: &usize| {
            seen[city] = true;
            neighbours[city].iter().copied().find(|&next| !seen[next])
        };
        loops.push(std::iter::successors(Some(first), next).collect());
    }
    loops
}

fn main() -> amp_core::Result<()> {
    let mut subtours = Vec::new();
    loop {
        let solution = map(&subtours)?.solve()?;
        let found = loops(&solution);
        println!("{} miles in {} loops", solution.objective(), found.len());
        if let [tour] = &found[..] {
            println!("{tour:?}");
            assert_eq!(solution.objective(), 5350.0);
            return Ok(());
        }
        subtours.extend(found);
    }
}
