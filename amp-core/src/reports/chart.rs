//! Charts as SVG.

use std::fmt;

use crate::text::{escape_markup as escape, number};

const INK: &str = "#5b6470";
const COLOURS: [&str; 6] = [
    "#2563a8", "#c2571a", "#2f7d4f", "#8a4fa8", "#a8323f", "#6b6b24",
];

/// Lines through points, such as a frontier or a demand schedule. It prints as SVG.
#[derive(Clone, Debug)]
pub struct Plot {
    pub(crate) x_title: String,
    pub(crate) y_title: String,
    pub(crate) lines: Vec<(String, Vec<(f64, f64)>)>,
}

/// Round numbers that span the values.
fn ticks(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    let (low, high) = if low > high { (0.0, 1.0) } else { (low, high) };
    let span = if high - low > 1e-9 * high.abs() {
        high - low
    } else {
        high.abs().max(1.0)
    };
    let magnitude = 10f64.powf((span / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * magnitude)
        .into_iter()
        .find(|step| span / step <= 7.0)
        .unwrap_or(10.0 * magnitude);
    let first = (low / step).floor();
    (0..=((high / step).ceil() - first).clamp(1.0, 20.0) as u32)
        .map(|tick| (first + f64::from(tick)) * step)
        .collect()
}

fn open_svg(width: usize, height: usize, title: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="{INK}"><title>{}</title>"#,
        escape(title)
    )
}

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LEFT: f64 = 90.0;
        const RIGHT: f64 = 620.0;
        const TOP: f64 = 16.0;
        const BOTTOM: f64 = 330.0;
        let points = || self.lines.iter().flat_map(|(_, points)| points);
        let (xs, ys) = (
            ticks(points().map(|point| point.0)),
            ticks(points().map(|point| point.1)),
        );
        let scale = |ticks: &[f64], value: f64, from: f64, to: f64| {
            from + (to - from) * (value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0])
        };
        let (x, y) = (
            |value| scale(&xs, value, LEFT, RIGHT),
            |value| scale(&ys, value, BOTTOM, TOP),
        );
        let legend = if self.lines.len() > 1 {
            self.lines.len()
        } else {
            0
        };
        writeln!(
            f,
            "{}",
            open_svg(
                650,
                380 + 18 * legend,
                &format!("{} against {}", self.y_title, self.x_title)
            )
        )?;
        for &tick in &xs {
            writeln!(
                f,
                r#"<text x="{:.1}" y="{}" text-anchor="middle">{}</text>"#,
                x(tick),
                BOTTOM + 18.0,
                number(tick)
            )?;
        }
        for &tick in &ys {
            writeln!(
                f,
                r#"<path d="M{LEFT} {0:.1}H{RIGHT}" stroke="{INK}" opacity=".2"/><text x="{1}" y="{0:.1}" dy="4" text-anchor="end">{2}</text>"#,
                y(tick),
                LEFT - 8.0,
                number(tick)
            )?;
        }
        writeln!(
            f,
            r#"<text x="{}" y="370" text-anchor="middle">{}</text>"#,
            (LEFT + RIGHT) / 2.0,
            escape(&self.x_title)
        )?;
        writeln!(
            f,
            r#"<text transform="translate(14 {}) rotate(-90)" text-anchor="middle">{}</text>"#,
            (TOP + BOTTOM) / 2.0,
            escape(&self.y_title)
        )?;
        for (position, ((name, points), colour)) in
            self.lines.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let path: Vec<String> = points
                .iter()
                .map(|&(a, b)| format!("{:.1},{:.1}", x(a), y(b)))
                .collect();
            writeln!(
                f,
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#,
                path.join(" ")
            )?;
            for &(a, b) in points {
                writeln!(
                    f,
                    r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{colour}"><title>{}, {}</title></circle>"#,
                    x(a),
                    y(b),
                    number(a),
                    number(b)
                )?;
            }
            if legend > 0 {
                writeln!(
                    f,
                    r#"<text x="{LEFT}" y="{}" fill="{colour}">● {}</text>"#,
                    392 + 18 * position,
                    escape(name)
                )?;
            }
        }
        writeln!(f, "</svg>")
    }
}

/// A bar for each label, from a common zero.
pub(super) fn bars(title: &str, bars: &[(String, f64)]) -> String {
    const LABELS: f64 = 170.0;
    const WIDTH: f64 = 300.0;
    let (low, high) = bars.iter().fold((0f64, 0f64), |(low, high), &(_, value)| {
        (low.min(value), high.max(value))
    });
    let x = |value: f64| LABELS + WIDTH * (value - low) / (high - low);
    let mut svg = open_svg(560, 22 * bars.len() + 4, title);
    for (row, (label, value)) in bars.iter().enumerate() {
        let short: String = if label.chars().count() > 26 {
            label.chars().take(25).chain(['…']).collect()
        } else {
            label.clone()
        };
        let (from, to, y) = (x(value.min(0.0)), x(value.max(0.0)), 22 * row + 16);
        svg += &format!(
            r#"<text x="{}" y="{y}" text-anchor="end">{}</text><rect x="{from:.1}" y="{}" width="{:.1}" height="15" fill="{}"/><text x="{:.1}" y="{y}">{}</text>"#,
            LABELS - 8.0,
            escape(&short),
            y - 12,
            to - from,
            COLOURS[usize::from(*value < 0.0)],
            to + 6.0,
            number(*value),
        );
    }
    svg + "</svg>"
}
