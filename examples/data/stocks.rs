//! Four stocks over ten equally likely years (McCarl and Spreen, table 14.1).

/// Dollars a share.
pub const PRICES: [f64; 4] = [22.0, 30.0, 28.0, 26.0];

/// Dollars a share, by year and stock.
pub const RETURNS: [[f64; 4]; 10] = [
    [7.0, 6.0, 8.0, 5.0],
    [8.0, 4.0, 16.0, 6.0],
    [4.0, 8.0, 14.0, 6.0],
    [5.0, 9.0, -2.0, 7.0],
    [6.0, 7.0, 13.0, 6.0],
    [3.0, 10.0, 11.0, 5.0],
    [2.0, 12.0, -2.0, 6.0],
    [5.0, 4.0, 18.0, 6.0],
    [4.0, 7.0, 12.0, 5.0],
    [3.0, 9.0, -5.0, 6.0],
];
