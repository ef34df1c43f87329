//! A production function that is homogeneous of degree one, as a choice among fixed input mixes.
//! Data from McCarl and Spreen, section 9.2.1.3.1.

amp_core::model! {
    mod firm: lp;

    var land >= 0, <= 50;
    var labour >= 0;

    maximize profit.. 4 * 21 * land^0.75 * labour^0.25 - 20 * land - 100 * labour;

    rays land = {1, 8, 4};
    rays labour = {4, 8, 1};
}

fn main() -> amp_core::Result<()> {
    let instance = firm::Data::default().build()?;
    let solution = instance.solve()?;
    // It warns that the best mix may lie beyond the last ray, and it does.
    println!("{}", solution.approximation());
    assert!((solution.objective() - 719.848_48).abs() < 1e-4);
    assert!((instance.refine(1e-5)?.objective() - 872.335_42).abs() < 1e-4);
    Ok(())
}
