//! Matching the names of files and columns to those of the model.

/// A name without what varies between typists: letter case, spacing, and a unit in brackets.
pub(super) fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether a heading is this name, perhaps in the plural or followed by `name` or `id`.
pub(super) fn is_named(heading: &str, name: &str) -> bool {
    let (heading, name) = (plain(heading), plain(name));
    let extends = |long: &str, short: &str| {
        short.len() > 2
            && long
                .strip_prefix(short)
                .is_some_and(|rest| matches!(rest, "s" | "es" | "name" | "id"))
    };
    let is_plural = name
        .strip_suffix('y')
        .is_some_and(|stem| heading.strip_suffix("ies") == Some(stem));
    !name.is_empty()
        && (heading == name || extends(&heading, &name) || extends(&name, &heading) || is_plural)
}

/// Whether a heading is a usual one for a column of labels.
pub(super) fn heads_labels(heading: &str) -> bool {
    [
        "label",
        "member",
        "name",
        "id",
        "element",
        "from",
        "to",
        "origin",
        "destination",
    ]
    .contains(&plain(heading).as_str())
}

/// The name that a misspelt one most likely means.
pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distances = known.map(|known| (strsim::osa_distance(&plain(name), &plain(known)), known));
    distances
        .min()
        .filter(|&(distance, _)| distance <= 1 + name.len() / 4)
        .map(|(_, known)| known)
}

/// Whether a sheet's name says that it holds words and no data.
#[cfg(feature = "xlsx")]
pub(super) fn is_for_people(name: &str) -> bool {
    [
        "readme",
        "notes",
        "about",
        "info",
        "instructions",
        "cover",
        "contents",
    ]
    .contains(&plain(name).as_str())
}
