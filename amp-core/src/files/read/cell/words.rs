//! The words with which people head columns and name sheets.

use std::sync::LazyLock;

use foldhash::HashMap;

/// A name without a unit in brackets.
fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// A name without what varies between typists: letter case, spacing, and a unit in brackets.
pub fn plain(name: &str) -> String {
    let letters = stem(name).chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The words of a name in lower case, also where it is in `camelCase`.
pub fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for letter in stem(name).chars() {
        if !letter.is_alphanumeric() || after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase().filter(|c| c.is_alphanumeric()));
        after_lower = letter.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// Whether two plain names are equal, or one is the plural of the other.
pub fn is_same_noun(left: &str, right: &str) -> bool {
    let is_plural = |many: &str, one: &str| {
        one.len() > 2
            && (matches!(many.strip_prefix(one), Some("s" | "es"))
                || one
                    .strip_suffix('y')
                    .is_some_and(|stem| many.strip_suffix("ies") == Some(stem)))
    };
    !left.is_empty() && (left == right || is_plural(left, right) || is_plural(right, left))
}

/// Whether one text is most likely a misspelling of the other. `P1` is none of `P2`, nor `Plant A` of `Plant B`.
pub fn is_misspelling(left: &str, right: &str) -> bool {
    let digits = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_digit));
    let initials =
        |text: &str| Vec::from_iter(words(text).into_iter().filter(|word| word.len() == 1));
    let allowed = match left.len().max(right.len()) {
        ..4 => 0,
        4..8 => 1,
        8..64 => 2,
        _ => return false,
    };
    left.len().abs_diff(right.len()) <= allowed
        && strsim::osa_distance(&left.to_lowercase(), &right.to_lowercase()) <= allowed
        && digits(left) == digits(right)
        && initials(left) == initials(right)
}

/// The known name that is most like this one. A short form, such as `cap` or `hrs`, counts as close.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let name = String::from_iter(plain(name).chars().take(64));
    let is_short_for = |short: &str, long: &str| {
        let mut letters = long.chars();
        short.chars().next() == long.chars().next()
            && short.chars().all(|c| letters.any(|letter| letter == c))
    };
    known.min_by_key(|known| {
        let known = plain(known);
        let is_related =
            is_short_for(&name, &known) || is_short_for(&known, &name) || name.contains(&known);
        (!is_related, strsim::osa_distance(&name, &known))
    })
}

/// What a common heading says of the cells under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Time,
    Product,
    Plant,
    Market,
    From,
    To,
    /// Labels of any kind.
    Label,
    RowId,
    Quantity,
    Unit,
    Notes,
}

const TOPICS: [(Topic, &str); 11] = [
    (
        Topic::Time,
        "day date week wk weekday month year period time hour quarter shift season slot timestamp datetime interval",
    ),
    (
        Topic::Product,
        "product sku item article good part material commodity crop food",
    ),
    (
        Topic::Plant,
        "plant factory mill works site facility supplier vendor depot warehouse producer",
    ),
    (
        Topic::Market,
        "market customer client store shop buyer outlet retailer consumer",
    ),
    (Topic::From, "from origin orig source src tail start"),
    (Topic::To, "to destination dest dst target sink head end"),
    (
        Topic::Label,
        "label rowlabel member name element key code parameter param setting variable attribute city town region location country node machine resource category type group",
    ),
    (
        Topic::RowId,
        "id rowid row index idx no nr num number line pos unnamed0 unnamed01",
    ),
    (
        Topic::Quantity,
        "value val qty quantity amount volume weight count cost price rate distance length demand supply capacity sales",
    ),
    (
        Topic::Unit,
        "unit uom eur euro usd dollar gbp chf km mile kg ton tonne pcs piece litre kwh mwh mw pct percent",
    ),
    (
        Topic::Notes,
        "note comment remark description desc memo explanation",
    ),
];

impl Topic {
    pub fn of(plain: &str) -> Option<Topic> {
        static BY_WORD: LazyLock<HashMap<&str, Topic>> = LazyLock::new(|| {
            TOPICS
                .iter()
                .flat_map(|&(topic, words)| words.split(' ').map(move |word| (word, topic)))
                .collect()
        });
        let singulars = ["s", "es"]
            .into_iter()
            .filter_map(|ending| plain.strip_suffix(ending));
        let mut forms = [plain]
            .into_iter()
            .chain(singulars.filter(|one| one.len() > 2));
        let found = forms.find_map(|form| BY_WORD.get(form));
        found
            .or_else(|| BY_WORD.get(&*format!("{}y", plain.strip_suffix("ies")?)))
            .copied()
    }

    /// Whether it heads labels of one particular kind.
    pub fn is_specific(self) -> bool {
        matches!(
            self,
            Topic::Time | Topic::Product | Topic::Plant | Topic::Market | Topic::From | Topic::To
        )
    }

    pub fn heads_labels(self) -> bool {
        self.is_specific() || matches!(self, Topic::Label | Topic::RowId)
    }

    pub fn heads_values(self) -> bool {
        matches!(self, Topic::Quantity | Topic::Unit)
    }
}

pub fn is_listed(word: &str, list: &str) -> bool {
    !word.is_empty() && list.contains(word) && list.split(' ').any(|known| known == word)
}

/// How surely a label speaks of totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TotalWord {
    /// `All` or `Average`, which may well be a member.
    Possible,
    /// `leeds total`, or `Total Care`.
    Partly,
    /// `Grand total`.
    Wholly,
}

pub fn total_word(label: &str) -> Option<TotalWord> {
    const TOTALS: &str = "total totals sum subtotal grandtotal summe gesamt gesamtergebnis insgesamt totaal totale totalt totaux somme suma summa razem итого всего 合计 总计 合計 σ";
    let words = words(label);
    let is_total = |word: &String| is_listed(word, TOTALS);
    if label == "∑"
        || words.iter().any(is_total)
            && words
                .iter()
                .all(|word| is_total(word) || is_listed(word, "grand sub row column"))
    {
        Some(TotalWord::Wholly)
    } else if words.iter().any(is_total) {
        Some(TotalWord::Partly)
    } else {
        words
            .first()
            .filter(|word| is_listed(word, "all overall average avg mean combined"))
            .map(|_| TotalWord::Possible)
    }
}

/// Whether a text is plainly a remark, such as `Source: the ERP`.
pub fn is_remark(text: &str) -> bool {
    const OPENERS: &str = "note notes source prepared updated exported generated printed created";
    text.starts_with("# ")
        || text.starts_with('*')
        || text.ends_with(':')
        || text.len() > 2 && text.bytes().all(|byte| byte.is_ascii_punctuation())
        || text.to_lowercase().starts_with("end of ")
        || text.contains(" rows") && text.ends_with(['.', ')'])
        || text.contains(": ")
        || text
            .split_once(' ')
            .is_some_and(|(first, _)| is_listed(&first.to_lowercase(), OPENERS))
}

/// Whether a text reads more like a sentence than like a label.
pub fn is_sentence(text: &str) -> bool {
    is_remark(text) || text.split_whitespace().nth(3).is_some()
}

/// Whether a sheet's name says that it holds words and no data.
pub fn is_for_people(plain: &str) -> bool {
    is_listed(plain, "readme notes about info instructions cover contents")
}

/// Whether a table's name says nothing of what it holds.
pub fn is_nondescript(plain: &str) -> bool {
    let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit());
    is_listed(
        stem,
        "sheet tabelle feuil hoja book table data input inputs matrix grid export records",
    )
}

/// Whether a table's name says that it holds scalars.
pub fn is_for_scalars(plain: &str) -> bool {
    is_listed(
        plain,
        "settings parameters params scalars constants config assumptions options globals general",
    )
}
