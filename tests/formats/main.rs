//! Reading and writing MPS, QPS and CPLEX LP files.

#[path = "../support/instances.rs"]
mod instances;

#[test]
#[ignore = "needs ../shared"]
fn every_public_instance_is_read_with_its_listed_size() {
    for set in ["netlib", "netlib-infeasible", "miplib", "maros-meszaros"] {
        for instance in instances::list(set) {
            instance.read();
        }
    }
}
