//! How solutions and tables print.

use amp_core::{Result, model};

model! {
    /// Buy for several shops.
    mod chain;
    set shop;
    set good = {tea, rice};
    param price(good) [usd/kg] = {tea: 3, rice: 0.00000018};
    /// What each shop takes.
    var buy(shop, good) [kg] >= 0;
    minimize bill.. sum((shop, good), price(good) * buy(shop, good));
    /// Shelves are full.
    need(shop, good).. buy(shop, good) >= ord(shop) + 10 * ord(good);
    /// All that a shop takes.
    report load(shop) = sum(good, buy.l(shop, good));
}

fn solve(shops: usize) -> Result<chain::Solution> {
    let shop = (1..=shops).map(|number| format!("shop{number}")).collect();
    chain::Data::new(chain::Sets { shop })?.solve()
}

/// The lines, with their padding taken out.
fn lines(text: &str) -> Vec<String> {
    let squeeze = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    text.lines().map(squeeze).collect()
}

#[test]
fn a_solution_lists_symbols_with_their_comments_and_grids() -> Result<()> {
    let text = solve(2)?.to_string();
    for comment in [
        "Buy for several shops.",
        "What each shop takes.",
        "Shelves are full.",
        "All that a shop takes.",
    ] {
        assert!(text.contains(comment), "no `{comment}` in:\n{text}");
    }
    let grid = ["level [kg] tea rice", "shop1 11 21", "shop2 12 22"];
    assert!(lines(&text).windows(3).any(|found| found == grid), "{text}");
    assert!(text.contains("marginal [usd/kg]"), "{text}");
    Ok(())
}

#[test]
fn a_tiny_marginal_does_not_print_as_zero() -> Result<()> {
    let solution = solve(1)?;
    for text in [solution.to_string(), solution.need.marginal.to_string()] {
        assert!(lines(&text).contains(&"shop1 3 1.8e-7".into()), "{text}");
    }
    Ok(())
}

#[test]
fn a_long_table_is_cut_with_a_count() -> Result<()> {
    let solution = solve(100)?;
    for text in [solution.to_string(), solution.load.to_string()] {
        assert!(
            text.contains("shop40 ") && !text.contains("shop41 "),
            "{text}"
        );
        assert!(text.contains("60 more"), "{text}");
    }
    assert!(lines(&format!("{solution:#}")).contains(&"shop100 110 120".into()));
    Ok(())
}
