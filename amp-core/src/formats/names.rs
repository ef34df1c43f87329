//! Legal, distinct names for a file.

use std::collections::{HashMap, HashSet};

use super::Format;
use crate::Problem;
use crate::problem::Names;

/// Leaves room for a suffix within the 255 characters that CPLEX and GLPK take.
const LONGEST: usize = 240;
const LONGEST_FIXED: usize = 8;

const MPS_WORDS: &str = "name objsense objname max min rows columns rhs ranges bounds rng bnd quadobj qmatrix \
    qsection qcmatrix csection delayedrows modelcuts usercuts lazycons indicators sets sos gencons pwlobj pwlnam pwlcon endata";
const LP_WORDS: &str = "min minimize minimise minimum max maximize maximise maximum subject such st s.t. st. bound bounds \
    free gen general generals int integer integers bin binary binaries semi semis sos end lazy user";

const ACCENTED: &str = "àáâãäåąçćčďèéêëęěìíîïıłñńňòóôõöøőřśšşťùúûüůűýÿźżžğ";
const PLAIN: &str = "aaaaaaacccdeeeeeeiiiiilnnnooooooorssstuuuuuuyyzzzg";

pub(super) struct FileNames {
    pub title: String,
    pub objective: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
}

impl FileNames {
    pub(super) fn new(problem: &Problem, format: Format) -> Self {
        let all = |names: &Names, count| {
            (0..count)
                .map(|index| names.name(index))
                .collect::<Vec<_>>()
        };
        let mut rows = all(&problem.row_names, problem.rows());
        rows.push(problem.objective_name.to_string());
        let mut rows = distinct(rows, format, 'R');
        let mut title = legal(&problem.name, Format::FreeMps);
        if is_fixed(format) {
            title.truncate(LONGEST_FIXED);
        }
        FileNames {
            title,
            objective: rows.pop().unwrap_or_default(),
            rows,
            columns: distinct(all(&problem.column_names, problem.columns()), format, 'C'),
        }
    }
}

pub(super) fn is_fixed(format: Format) -> bool {
    matches!(format, Format::FixedMps | Format::FixedMpsRounded)
}

/// Names that are legal keep their spelling, so they are given out first.
fn distinct(mut names: Vec<String>, format: Format, letter: char) -> Vec<String> {
    let longest = if is_fixed(format) {
        LONGEST_FIXED
    } else {
        usize::MAX
    };
    let mut taken = HashSet::with_capacity(names.len());
    let mut changed = Vec::new();
    for (index, name) in names.iter_mut().enumerate() {
        let spelling = legal(name, format);
        if spelling != *name || name.len() > longest || !taken.insert(spelling.clone()) {
            changed.push(index);
        }
        *name = spelling;
    }
    let (mut repeats, mut serial) = (HashMap::new(), 0);
    for index in changed {
        let mut name = names[index].clone();
        while name.len() > longest || !taken.insert(name.clone()) {
            name = if is_fixed(format) {
                serial = index.max(serial) + 1;
                // Seven decimal digits run out before a problem's rows do.
                if serial < 10_000_000 {
                    format!("{letter}{serial}")
                } else {
                    format!("{serial:08x}")
                }
            } else {
                let count = repeats.entry(names[index].clone()).or_insert(1);
                *count += 1;
                format!("{}~{count}", names[index])
            };
        }
        names[index] = name;
    }
    names
}

fn legal(name: &str, format: Format) -> String {
    let is_lp = format == Format::Lp;
    let mut spelling = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            ' ' if spelling.ends_with(',') => {}
            _ if c.is_ascii_alphanumeric() || "_(),.#&!?@{}~".contains(c) => spelling.push(c),
            _ if !is_lp && c.is_ascii_graphic() && !"$'\"".contains(c) => spelling.push(c),
            _ if c.is_ascii() || !c.is_alphanumeric() => spelling.push('_'),
            _ => transliterate(c, &mut spelling),
        }
    }
    spelling.truncate(LONGEST);
    let is_word = |words: &str| {
        spelling.len() <= 11
            && words
                .split(' ')
                .any(|word| word.eq_ignore_ascii_case(&spelling))
    };
    let starts = |prefix: &str| {
        spelling
            .get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    let misleads = match spelling.as_bytes() {
        [] | [b'~' | b'*', ..] => true,
        // Readers take these for numbers: `2x`, `e5`, and even `inflow`.
        [b'0'..=b'9' | b'.', ..] | [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9', ..] if is_lp => true,
        _ if is_lp => starts("inf") || starts("nan") || is_word(LP_WORDS),
        _ => is_word(MPS_WORDS),
    };
    if misleads {
        spelling.insert(0, '_');
    }
    spelling
}

/// A Latin letter without its accent, and any other by its code point.
fn transliterate(letter: char, spelling: &mut String) {
    let lower = letter.to_lowercase().next().unwrap_or(letter);
    match ACCENTED
        .chars()
        .zip(PLAIN.chars())
        .find(|pair| pair.0 == lower)
    {
        Some((_, plain)) if lower == letter => spelling.push(plain),
        Some((_, plain)) => spelling.push(plain.to_ascii_uppercase()),
        None => spelling.push_str(&format!("u{:04x}", u32::from(letter))),
    }
}
