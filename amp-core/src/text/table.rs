use std::fmt;

/// Cells in aligned columns, two spaces apart. Every line ends with a newline.
#[derive(Clone, Debug)]
pub(crate) struct TextTable {
    alignment: &'static str,
    indent: usize,
    rows: Vec<Vec<String>>,
}

impl TextTable {
    /// `alignment` has `<` or `>` for each column, and its last one serves all further columns.
    pub(crate) fn new(alignment: &'static str) -> Self {
        TextTable {
            alignment,
            indent: 0,
            rows: Vec::new(),
        }
    }

    /// Starts each line with this many spaces.
    pub(crate) fn indented(self, indent: usize) -> Self {
        TextTable { indent, ..self }
    }

    /// Adds a heading or a row. It may be shorter than the others.
    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.rows.push(cells.into_iter().map(Into::into).collect());
        self
    }

    /// Adds a row of a name and numbers.
    pub(crate) fn numbers(
        &mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        self.row(std::iter::once(name.into()).chain(values.into_iter().map(super::number)))
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        let alignment = self.alignment.as_bytes();
        let mut line = String::new();
        for row in &self.rows {
            line.clear();
            line.extend(std::iter::repeat_n(' ', self.indent));
            for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
                // Padded by hand: a width in a format string may not pass 65,535.
                let padding = width - cell.chars().count();
                let right = alignment.get(column).or(alignment.last()) == Some(&b'>');
                let before = if right { padding } else { 0 };
                line.extend(std::iter::repeat_n(' ', before));
                line.push_str(cell);
                line.extend(std::iter::repeat_n(' ', padding - before + 2));
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
