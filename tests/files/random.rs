//! Random data in random layouts. Each load equals the original or is refused, and one under the
//! model's own names is never refused.

use fastrand::Rng;

use crate::cases::{check, read};

type Rows = Vec<Vec<String>>;

struct Set {
    name: &'static str,
    heading: String,
    labels: Vec<String>,
}

fn word(random: &mut Rng) -> String {
    String::from_iter((0..random.usize(5..9)).map(|_| random.lowercase()))
}

fn set(random: &mut Rng, name: &'static str, is_ordinary: bool) -> Set {
    let (kind, first) = (random.usize(..5), random.usize(1..20));
    let label = |n: usize| match kind {
        0 => (n + 1).to_string(),
        1 => (100 * first + 7 * n).to_string(),
        2 => format!("{}{}", &name[..1], n + first),
        3 => format!("{name} {}", char::from(b'A' + n as u8)),
        _ => word(&mut Rng::with_seed(
            (first * 100 + n * 7 + name.len() * 10_000) as u64,
        )),
    };
    let labels = (0..random.usize(2..6)).map(label).collect();
    Set {
        name,
        heading: if is_ordinary {
            name.into()
        } else {
            word(random)
        },
        labels,
    }
}

fn number(random: &mut Rng) -> String {
    (f64::from(random.u16(1..400)) / if random.bool() { 1.0 } else { 4.0 }).to_string()
}

/// A table in long form, perhaps with its columns in another order or with a row id.
fn long(random: &mut Rng, sets: &[&Set], name: &str, mut rows: Rows, is_ordinary: bool) -> Rows {
    let values = if is_ordinary {
        name.to_owned()
    } else {
        word(random)
    };
    random.shuffle(&mut rows);
    if !is_ordinary && random.u8(..4) == 0 {
        return rows;
    }
    rows.insert(
        0,
        sets.iter()
            .map(|set| set.heading.clone())
            .chain([values])
            .collect(),
    );
    if is_ordinary {
        let turn = random.usize(..=sets.len());
        rows.iter_mut().for_each(|row| row.rotate_left(turn));
    }
    if let Some(id) = ["", "id"].get(random.usize(..6)) {
        let ids = [(*id).to_owned()]
            .into_iter()
            .chain((0..).map(|n: u32| n.to_string()));
        rows.iter_mut()
            .zip(ids)
            .for_each(|(row, id)| row.insert(0, id));
    }
    rows
}

fn grid(
    random: &mut Rng,
    [down, across]: [&Set; 2],
    value: impl Fn(usize, usize) -> String,
    is_ordinary: bool,
) -> Rows {
    let corner = if is_ordinary || random.bool() {
        down.heading.clone()
    } else {
        String::new()
    };
    let row = |(at, label): (usize, &String)| {
        [label.clone()]
            .into_iter()
            .chain((0..across.labels.len()).map(|column| value(at, column)))
            .collect()
    };
    let mut rows: Rows = [[&[corner], &across.labels[..]].concat()]
        .into_iter()
        .chain(down.labels.iter().enumerate().map(row))
        .collect();
    let sum = |cells: &mut dyn Iterator<Item = &String>| {
        cells
            .map(|cell| cell.parse::<f64>().unwrap())
            .sum::<f64>()
            .to_string()
    };
    if random.u8(..3) == 0 {
        let totals =
            (1..rows[0].len()).map(|column| sum(&mut rows[1..].iter().map(|row| &row[column])));
        rows.push(["Total".into()].into_iter().chain(totals).collect());
    }
    if random.u8(..3) == 0 {
        rows[0].push("Total".into());
        rows[1..]
            .iter_mut()
            .for_each(|row| row.push(sum(&mut row[1..].iter())));
    }
    rows
}

/// The tables of the model `ship`, and what they hold.
fn tables(random: &mut Rng, is_ordinary: bool) -> (Vec<(&'static str, Rows)>, String) {
    let sets = ["plant", "market"].map(|name| set(random, name, is_ordinary));
    let (mut tables, mut expected) = (Vec::new(), Vec::new());
    for (set, name) in sets.iter().zip(["supply", "demand"]) {
        let rows: Rows = set
            .labels
            .iter()
            .map(|label| vec![label.clone(), number(random)])
            .collect();
        expected.push(format!("{}: {}", set.name, set.labels.join(", ")));
        expected.push(format!(
            "{name}: {}",
            Vec::from_iter(rows.iter().map(|row| row.join("="))).join(", ")
        ));
        tables.push((name, long(random, &[set], name, rows, is_ordinary)));
    }
    let [plant, market] = &sets;
    let costs: Rows = plant
        .labels
        .iter()
        .map(|_| market.labels.iter().map(|_| number(random)).collect())
        .collect();
    let entries = (plant.labels.iter().zip(&costs)).flat_map(|(from, costs)| {
        market
            .labels
            .iter()
            .zip(costs)
            .map(|(to, cost)| vec![from.clone(), to.clone(), cost.clone()])
    });
    let entries: Rows = entries.collect();
    expected.push(format!(
        "cost: {}",
        Vec::from_iter(
            entries
                .iter()
                .map(|entry| format!("{}~{}={}", entry[0], entry[1], entry[2]))
        )
        .join(", ")
    ));
    tables.push((
        "cost",
        match random.u8(..3) {
            0 => long(random, &[plant, market], "cost", entries, is_ordinary),
            1 => grid(
                random,
                [plant, market],
                |row, column| costs[row][column].clone(),
                is_ordinary,
            ),
            _ => grid(
                random,
                [market, plant],
                |row, column| costs[column][row].clone(),
                is_ordinary,
            ),
        },
    ));
    random.shuffle(&mut tables);
    (tables, expected.join("; "))
}

/// A file for each table, or all in one under their titles: stacked or side by side.
fn files(random: &mut Rng, tables: Vec<(&'static str, Rows)>) -> Vec<(&'static str, Rows)> {
    let titled = tables
        .iter()
        .map(|(name, rows)| [&[vec![(*name).to_owned()]], &rows[..]].concat());
    match random.u8(..4) {
        0 => vec![("all", Vec::from_iter(titled).join(&Vec::new()))],
        1 => {
            let (mut all, mut left) = (vec![Vec::new(); 30], 0);
            for rows in titled {
                for (line, row) in all.iter_mut().zip(&rows) {
                    line.resize(left, String::new());
                    line.extend_from_slice(row);
                }
                left += rows[1].len() + 1;
            }
            vec![("all", all)]
        }
        _ => tables,
    }
}

#[test]
fn a_load_equals_the_original_or_is_refused() {
    let (mut refused, mut failures) = (0, Vec::new());
    for seed in 0..240 {
        let (random, is_ordinary, folder) = (
            &mut Rng::with_seed(seed),
            seed % 2 == 0,
            tempfile::tempdir().unwrap(),
        );
        let ((tables, expected), mut shown) = (tables(random, is_ordinary), String::new());
        for (name, rows) in files(random, tables) {
            let separator = [",", ";", "\t"][random.usize(..3)];
            let text = String::from_iter(rows.iter().map(|row| row.join(separator) + "\n"));
            shown += &format!("-- {name}\n{}\n", text.trim_end());
            std::fs::write(folder.path().join(name).with_extension("csv"), text).unwrap();
        }
        match read("ship", folder.path()) {
            Err(amp_core::Error::Load(_)) if !is_ordinary => refused += 1,
            found => failures.extend(
                check(found, &expected)
                    .err()
                    .map(|found| format!("seed {seed}: {found}\n{shown}")),
            ),
        }
    }
    assert!(
        failures.is_empty(),
        "{} failed:\n{}",
        failures.len(),
        failures[..failures.len().min(5)].join("\n")
    );
    assert!(
        refused < 24,
        "{refused} of 120 under unfamiliar headings were refused"
    );
}
