//! One self-contained HTML page.

mod solution;

pub(crate) use solution::{failure_page, solution_page};

use super::{Output, OutputCell};
use crate::text::{escape_markup as escape, number};

/// The rows that a table shows at once, and without its script.
const PAGE_ROWS: usize = 50;
/// The rows that a table holds for sorting and searching. The rest are in the other formats.
const MOST_ROWS: usize = 100_000;

pub(crate) struct Page {
    title: String,
    contents: String,
    body: String,
    sections: usize,
}

impl Page {
    pub fn new(title: &str) -> Self {
        Page {
            title: escape(title),
            contents: String::new(),
            body: String::new(),
            sections: 0,
        }
    }

    /// Starts a section, or with `level` 3 a part of one, and lists it in the contents.
    pub fn heading(&mut self, level: u8, text: &str) {
        self.sections += 1;
        let (id, text) = (self.sections, escape(text));
        self.contents += &format!("<a class=\"level{level}\" href=\"#s{id}\">{text}</a>\n");
        self.body += &format!("<h{level} id=\"s{id}\">{text}</h{level}>\n");
    }

    pub fn paragraph(&mut self, text: &str) {
        self.element("p", text);
    }

    pub fn preformatted(&mut self, text: &str) {
        self.element("pre", text);
    }

    fn element(&mut self, tag: &str, text: &str) {
        if !text.trim().is_empty() {
            self.body += &format!("<{tag}>{}</{tag}>\n", escape(text.trim_end()));
        }
    }

    /// Names with their values, side by side.
    pub fn facts(&mut self, facts: &[(&str, String)]) {
        let items: String = facts
            .iter()
            .map(|(name, value)| {
                format!(
                    "<div><dt>{}</dt><dd>{}</dd></div>",
                    escape(name),
                    escape(value)
                )
            })
            .collect();
        self.body += &format!("<dl>{items}</dl>\n");
    }

    pub fn figure(&mut self, svg: &str) {
        self.body += &format!("<figure>{svg}</figure>\n");
    }

    /// The first rows as HTML, and all of them as data for the script to sort, search and page.
    pub fn table(&mut self, output: Output<'_>) {
        let align = |column: usize| {
            if column < output.labels.len() {
                ""
            } else {
                " class=\"number\""
            }
        };
        let heading: String = output
            .heading()
            .enumerate()
            .map(|(column, text)| format!("<th{}>{}</th>", align(column), escape(text)))
            .collect();
        let (mut shown, mut data) = (String::new(), Vec::new());
        for row in output.rows.take(MOST_ROWS) {
            let texts: Vec<String> = row
                .into_iter()
                .map(|cell| match cell {
                    OutputCell::Blank => String::new(),
                    OutputCell::Text(text) => text,
                    OutputCell::Number(value) => number(value),
                })
                .collect();
            if data.len() < PAGE_ROWS {
                let cells: String = texts
                    .iter()
                    .enumerate()
                    .map(|(column, text)| format!("<td{}>{}</td>", align(column), escape(text)))
                    .collect();
                shown += &format!("<tr>{cells}</tr>\n");
            }
            data.push(texts);
        }
        // Without `<`, no label can close the script element.
        let data = serde_json::to_string(&data)
            .unwrap_or_default()
            .replace('<', "\\u003c");
        self.body += &format!(
            "<div class=\"table\" data-rows=\"{PAGE_ROWS}\"><table><thead><tr>{heading}</tr></thead><tbody>\n{shown}</tbody></table><script type=\"application/json\">{data}</script></div>\n"
        );
        if output.len > MOST_ROWS {
            self.paragraph(&format!("This page holds the first {MOST_ROWS} of {} entries. CSV files and JSON hold them all.", output.len));
        }
    }

    pub fn finish(self) -> String {
        let Page {
            title,
            contents,
            body,
            ..
        } = self;
        let (style, script) = (include_str!("style.css"), include_str!("tables.js"));
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n<style>\n{style}</style>\n<nav>\n{contents}</nav>\n<main>\n<h1>{title}</h1>\n{body}</main>\n<script>\n{script}</script>\n</html>\n"
        )
    }
}
