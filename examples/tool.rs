//! A model as a command-line tool. Try `cargo run --features cli --example tool -- --help`.

amp_core::model! {
    /// Plan a workshop's week for the greatest margin.
    mod workshop;

    set product = {table, chair};
    set resource = {wood, labour};

    /// Margin on each piece.
    param margin(product) [usd/piece] = {table: 50, chair: 20};
    /// Resources in each piece.
    param need(resource, product) = {(wood, table): 4, (wood, chair): 1, (labour, table): 2, (labour, chair): 1};
    /// Resources on hand.
    param stock(resource) = {wood: 100, labour: 60};
    /// Pieces already promised.
    param promised = 0;

    /// Pieces to make.
    var make(product) [piece] >= 0;

    maximize total.. sum(product, margin(product) * make(product));
    /// No more is used than is on hand.
    available(resource).. sum(product, need(resource, product) * make(product)) <= stock(resource);
    orders.. sum(product, make(product)) >= promised;
}

fn main() -> std::process::ExitCode {
    amp_core::cli::run::<workshop::Data>()
}
