use crate::Model;

/// A model's algebra as a LaTeX `align*` environment.
pub fn latex<M: Model>() -> String {
    let lines: Vec<&str> = M::program()
        .schema
        .symbols
        .iter()
        .map(|symbol| symbol.latex)
        .filter(|line| !line.is_empty())
        .collect();
    format!(
        "\\begin{{align*}}\n{}\n\\end{{align*}}\n",
        lines.join(" \\\\\n")
    )
}
