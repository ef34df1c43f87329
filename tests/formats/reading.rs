//! Files as other programs and people write them.

use amp_core::Sense;

use crate::{INF, assert_same, read};

pub const MPS: &str = "\
* Every section and bound type.
NAME sample
OBJSENSE
    MAX
ROWS
 N gain
 N note
 L most
 G least
 E above
 E below
COLUMNS
 a gain 1 most 2
 a note 9
 M1 'MARKER' 'INTORG'
 b least 1.5D0
 c above 1
 M2 'MARKER' 'INTEND'
 d below 1 $ a remark
 e gain -1
 f gain 0
 g gain 0
 h gain 0
 i gain 0
 j gain 0
RHS
 rhs gain -5 most 0.3
 rhs least 0.1 above 1
 rhs below 1
 other most 99
RANGES
 most -0.2 least 0.2
 above 2 below -2
BOUNDS
 UP bnd a -1
 LO bnd c 2
 FR bnd d
 FX bnd e 3
 MI bnd f
 BV bnd g
 LI bnd h -2
 UI bnd h 7
 PL bnd i
 UP bnd j 1e30
 UP other j 1
QUADOBJ
 a a -4
 d a 1
ENDATA
anything may follow
";

pub const LP: &str = "\
\\ The same problem.
MAXIMIZE gain: a + 0b + 0 c + 0 d - e + 0f + 0g + 0 h[1,2] + 0 i + 0 j + 5
   - [ 4 a ^ 2 - 2 d*a ]/2
subject to
 most: 0.1 <= a + a <= 0.3
 least : 0.3 >= 15e-1b
    >= 0.1 \\ a remark
 2 =< c + 1 < 4
 end: -1 <= d <= 1
Bounds
 -inf <= a <= -1
 c >= 2
 d Free
 e = 3
 -Infinity <= f
 -2 <= h[1,2] <= 7
 j <= 1e30
General
 c h[1,2]
Binary
 b g
End
";

#[test]
fn every_section_of_mps() {
    let problem = read("a.mps", MPS).unwrap();
    assert_eq!(
        (problem.name(), problem.sense(), problem.constant()),
        ("sample", Sense::Maximize, 5.0)
    );
    assert_eq!(problem.row_lower(), [0.1, 0.1, 1.0, -1.0]);
    assert_eq!(problem.row_upper(), [0.3, 0.3, 3.0, 1.0]);
    assert_eq!(
        problem.column_lower(),
        [-INF, 0.0, 2.0, -INF, 3.0, -INF, 0.0, -2.0, 0.0, 0.0]
    );
    assert_eq!(
        problem.column_upper(),
        [-1.0, 1.0, INF, INF, 3.0, INF, 1.0, 7.0, INF, INF]
    );
    assert_eq!(problem.integers(), [1, 2, 6, 7]);
    assert_eq!(problem.matrix().data(), [2.0, 1.5, 1.0, 1.0]);
    assert_eq!(problem.hessian().unwrap().data(), [-4.0, 1.0]);
    let whole = MPS.replace("QUADOBJ", "QMATRIX\n a d 1");
    assert_same(&read("a.qps", whole).unwrap(), &problem);
}

#[test]
fn every_section_of_lp() {
    let problem = read("a.lp", LP).unwrap();
    assert_same(&problem, &read("a.mps", MPS).unwrap());
    assert_eq!(
        [2, 3].map(|row| problem.row_names().name(row)),
        ["c3", "end"]
    );
}

#[test]
fn fixed_mps_may_have_spaces_in_names() {
    let text = "\
NAME          TWO WORDS
ROWS
 N  COST
 G  MY ROW
COLUMNS
    MY COL    COST               2.0   MY ROW             4.0
RHS
              MY ROW             6.0
BOUNDS
 UP BND 1     MY COL             9.0
ENDATA
";
    let problem = read("a.mps", text).unwrap();
    assert_eq!(
        (
            problem.column_names().find("MY COL"),
            problem.column_upper()
        ),
        (Some(0), &[9.0][..])
    );
    assert_eq!(problem.solve().unwrap().objective(), 3.0);
}

#[test]
fn semicontinuous_columns_are_zero_or_within_their_bounds() {
    let lp = "min\n x + 9 y\nst\n x + y >= 1\nbounds\n 4 <= x <= 6\nsemi-continuous\n x\nend";
    let mps = "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n y c 2 r 1\nRHS\n r 1\nBOUNDS\n LO x 4\n SC x 6\nENDATA";
    assert_eq!(read("a.lp", lp).unwrap().solve().unwrap().objective(), 4.0);
    assert_eq!(
        read("a.mps", mps).unwrap().solve().unwrap().objective(),
        2.0
    );
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (name, text) in [("a.mps", MPS), ("A.LP", LP)] {
        let utf16 = format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>();
        let latin = text
            .replace("gain", "g?in")
            .bytes()
            .map(|byte| if byte == b'?' { 0xe4 } else { byte })
            .collect();
        let plain = [
            format!("\u{feff}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(' ', "\t"),
        ];
        for bytes in plain
            .map(String::into_bytes)
            .into_iter()
            .chain([utf16, latin])
        {
            assert_same(&read(name, bytes).unwrap(), &read(name, text).unwrap());
        }
    }
}
