use crate::Model;

/// A model's algebra as a LaTeX `align*` environment.
pub fn latex<M: Model>() -> String {
    let lines = M::program().schema.latex;
    format!("\\begin{{align*}}\n{lines}\n\\end{{align*}}\n")
}
