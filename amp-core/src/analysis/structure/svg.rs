//! A picture of the matrix as an image.

use super::{Cell, Picture};
use crate::text::{escape_markup, number};

/// The side of a cell, and the width of a character, in pixels.
const CELL: usize = 22;
const CHARACTER: usize = 7;
const KEY: &str = "blue +, red -, purple both, green nonlinear; darker is larger";

impl Picture {
    /// The picture as an SVG document. Colour gives the sign, depth the magnitude, and each cell
    /// has a tooltip with its figures.
    pub fn svg(&self) -> String {
        let extent = |names: &[String]| {
            let longest = names.iter().map(|name| name.chars().count()).max();
            longest.unwrap_or(0) * CHARACTER + CELL / 2
        };
        let (left, top) = (extent(&self.rows), extent(&self.columns));
        let (grid_width, grid_height) = (self.columns.len() * CELL, self.rows.len() * CELL);
        let width = (left + grid_width + 3 * CELL).max((KEY.len() + 2) * CHARACTER);
        let height = top + grid_height + 3 * CELL / 2;
        let baseline = |start: usize, place: usize| start + place * CELL + 2 * CELL / 3;
        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="11">"#
            ),
            r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
            format!(
                r##"<rect x="{left}" y="{top}" width="{grid_width}" height="{grid_height}" fill="none" stroke="#bbb"/>"##
            ),
        ];
        for (column, name) in self.columns.iter().enumerate() {
            let (x, y, name) = (baseline(left, column), top - 4, escape_markup(name));
            lines.push(format!(
                r#"<text transform="translate({x} {y}) rotate(-90)">{name}</text>"#
            ));
        }
        for (row, (name, relation)) in self.rows.iter().zip(&self.relations).enumerate() {
            let (y, name, relation) = (
                baseline(top, row),
                escape_markup(name),
                escape_markup(relation),
            );
            let (before, after) = (left - 4, left + grid_width + 4);
            lines.push(format!(
                r#"<text x="{before}" y="{y}" text-anchor="end">{name}</text><text x="{after}" y="{y}">{relation}</text>"#
            ));
        }
        let name =
            |names: &[String], place: usize| escape_markup(names.get(place).map_or("", |n| n));
        for (&(row, column), cell) in &self.cells {
            let (x, y, side) = (left + column * CELL, top + row * CELL, CELL - 1);
            let (middle, baseline) = (x + CELL / 2, baseline(top, row));
            let (colour, opacity) = paint(cell);
            lines.push(format!(
                r#"<g><title>{} in {}: {} positive, {} negative, largest {}</title><rect x="{x}" y="{y}" width="{side}" height="{side}" fill="{colour}" fill-opacity="{opacity:.2}"/><text x="{middle}" y="{baseline}" text-anchor="middle">{cell}</text></g>"#,
                name(&self.columns, column),
                name(&self.rows, row),
                cell.positive,
                cell.negative,
                number(cell.largest),
            ));
        }
        lines.push(format!(
            r#"<text x="{CHARACTER}" y="{}">{KEY}</text>"#,
            height - CELL / 2
        ));
        lines.join("\n") + "\n</svg>\n"
    }
}

fn paint(cell: &Cell) -> (&'static str, f64) {
    let colour = match (cell.positive, cell.negative) {
        (0, 0) => return ("#2ca25f", 0.5),
        (_, 0) => "#2b7bd6",
        (0, _) => "#e0442e",
        _ => "#9150c4",
    };
    (colour, 0.4 + 0.1 * f64::from(cell.decade().clamp(-3, 5)))
}
