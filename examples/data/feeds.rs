//! Corn, soybeans and wheat in four equally likely harvests (McCarl and Spreen, table 14.16).

/// Dollars a pound.
pub const PRICES: [f64; 3] = [0.03, 0.06, 0.04];

/// Energy and then protein in a pound, by harvest and feed.
pub const CONTENTS: [[[f64; 3]; 4]; 2] = [
    [
        [1.15, 0.26, 1.05],
        [1.1, 0.31, 0.95],
        [1.25, 0.23, 1.08],
        [1.18, 0.28, 1.12],
    ],
    [
        [0.23, 1.12, 0.51],
        [0.17, 1.08, 0.59],
        [0.25, 1.01, 0.46],
        [0.15, 0.99, 0.56],
    ],
];
