//! A three-stage recourse problem (McCarl and Spreen, section 14.4.3): sell a stored crop now, after
//! the first news, or after the second. Aversion to the variance of final worth moves sales earlier.

use amp_core::{Result, model};

model! {
    /// Decide when to sell 100 bushels.
    pub mod storage;

    set news = {s1, s2};
    set later_news = {a, b};
    param chance(news) = {s1: 0.7, s2: 0.3};
    param later_chance(news, later_news) = {(s1, a): 0.6, (s1, b): 0.4, (s2, a): 0.7, (s2, b): 0.3};
    param price(news) = {s1: 2.2, s2: 2.05};
    param later_price(later_news) = {a: 2.18, b: 2.44};
    param interest(news) = {s1: 0.01, s2: 0.02};
    param later_interest(news, later_news) = {(s1, a): 0.06, (s1, b): 0.04, (s2, a): 0.07, (s2, b): 0.03};
    param aversion = 0;
    param joint(news, later_news) = chance(news) * later_chance(news, later_news);

    var sell_now >= 0;
    var sell_next(news) >= 0;
    var sell_last(news, later_news) >= 0;
    var worth(news, later_news);
    var mean_worth;

    maximize utility.. mean_worth - aversion
        * sum((news, later_news), joint(news, later_news) * sqr(worth(news, later_news) - mean_worth));
    stock(news, later_news).. sell_now + sell_next(news) + sell_last(news, later_news) <= 100;
    worth_def(news, later_news).. worth(news, later_news) == later_price(later_news) * sell_last(news, later_news)
        + (1 + later_interest(news, later_news)) * (2 * (1 + interest(news)) * sell_now + price(news) * sell_next(news));
    mean_def.. mean_worth == sum((news, later_news), joint(news, later_news) * worth(news, later_news));

    report variance = sum((news, later_news), joint(news, later_news) * sqr(worth.l(news, later_news) - mean_worth.l));
}

fn main() -> Result<()> {
    let mut data = storage::Data::default();
    let neutral = data.solve()?;
    data.aversion = 0.5;
    let averse = data.solve()?;
    for (attitude, solution) in [("neutral", &neutral), ("averse", &averse)] {
        println!(
            "{attitude}: worth {:.2} with variance {:.2}\n{}",
            solution.mean_worth.level, solution.variance, solution.sell_next.level
        );
    }
    assert!((neutral.objective() - 229.748).abs() < 1e-6);
    assert!(
        averse.variance < neutral.variance && averse.mean_worth.level < neutral.mean_worth.level
    );
    assert!(averse.kuhn_tucker()?.largest() < 1e-6);
    Ok(())
}
