//! The public test problems in `../shared/instances`, with their optima.

use std::path::{Path, PathBuf};

use amp_core::Problem;

/// A line of `optima.csv`.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    /// Nothing if the problem is infeasible.
    #[allow(
        dead_code,
        reason = "not every test that lists the problems solves them"
    )]
    pub objective: Option<f64>,
    path: PathBuf,
    /// Rows, columns and nonzeros.
    size: [usize; 3],
}

impl Instance {
    /// Reads the file, and checks its size against the list.
    pub fn read(&self) -> Problem {
        let problem = Problem::read(&self.path).unwrap();
        let size = [problem.rows(), problem.columns(), problem.nonzeros()];
        assert_eq!(size, self.size, "the size of {}", self.name);
        problem
    }
}

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .map(|parent| parent.join("shared/instances"))
        .find(|folder| folder.is_dir())
        .expect("the test problems belong in ../shared/instances")
}

/// The problems of `netlib`, `netlib-infeasible`, `miplib` or `maros-meszaros`.
pub fn list(set: &str) -> Vec<Instance> {
    let folder = folder();
    let extension = if set == "maros-meszaros" {
        "qps"
    } else {
        "mps"
    };
    let instances: Vec<_> = std::fs::read_to_string(folder.join("optima.csv"))
        .unwrap()
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>())
        .filter(|fields| fields[0] == set)
        .map(|fields| Instance {
            name: fields[1].to_owned(),
            objective: fields[6].parse().ok(),
            path: folder.join(format!("{set}/{}.{extension}.gz", fields[1])),
            size: [2, 3, 4].map(|field| fields[field].parse().unwrap()),
        })
        .collect();
    assert!(!instances.is_empty(), "no set is called {set}");
    instances
}
