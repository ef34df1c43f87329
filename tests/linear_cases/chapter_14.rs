//! The linear models of risk.

use amp_core::{Result, model};

use crate::figures::assert_figures;

/// A chair maker's uncertain machine hours are each cut by z standard deviations before profit
/// is maximised. McCarl and Spreen, section 14.3.2.1.1, tables 14.14 and 14.15.
#[test]
fn chance_constrained() -> Result<()> {
    model! {
        mod case;
        set j = {
            functional_normal, functional_small, functional_large, fancy_normal, fancy_small,
            fancy_large,
        };
        set r = {small_lathe, large_lathe, carver, labor};
        set e = {event1, event2, event3, event4, event5, event6, event7, event8, event9, event10};
        param profit(j) = {
            functional_normal: 67, functional_small: 66, functional_large: 66.3,
            fancy_normal: 80, fancy_small: 78.5, fancy_large: 78.4,
        };
        param use(r, j) = table {
                          functional_normal  functional_small  functional_large  fancy_normal  fancy_small  fancy_large;
            small_lathe:                0.8               1.3               0.2           1.2          1.7          0.5;
            large_lathe:                0.5               0.2               1.3           0.7          0.3          1.5;
            carver:                     0.4               0.4               0.4             1            1            1;
            labor:                        1              1.05               1.1           0.8         0.82         0.84;
        };
        param hours(e, r) = table {
                      small_lathe  large_lathe  carver  labor;
            event1:           140           90     120    125;
            event2:           120           94     132    125;
            event3:           133           88     110    125;
            event4:           154           97     118    125;
            event5:           133           87     133    125;
            event6:           142           86     107    125;
            event7:           155           90     120    125;
            event8:           140           94     114    125;
            event9:           142           89     123    125;
            event10:          141           85     123    125;
        };
        param z = 0;

        param mean(r) = sum(e, hours(e, r)) / card(e);
        param stdev(r) = sqrt(sum(e, (hours(e, r) - mean(r))^2) / card(e));
        var make(j) >= 0;
        maximize goal.. sum(j, profit(j) * make(j));
        available(r).. sum(j, use(r, j) * make(j)) <= mean(r) - z * stdev(r);
        report rhs(r) = mean(r) - z * stdev(r);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 10417.291; make(functional_normal) = 62.233394; make(functional_small) = 0
        make(functional_large) = 0; make(fancy_normal) = 73.0195; make(fancy_small) = 0
        make(fancy_large) = 5.1797684; available.m(small_lathe) = 33.327239
        available.m(large_lathe) = 25.789153; available.m(carver) = 0
        available.m(labor) = 27.443632; make.m(functional_normal) = 0
        make.m(functional_small) = -11.299055; make.m(functional_large) = -4.0793419
        make.m(fancy_normal) = 0; make.m(fancy_small) = -8.3968312; make.m(fancy_large) = 0
        rhs(small_lathe) = 140; rhs(large_lathe) = 90; rhs(carver) = 120; rhs(labor) = 125",
    );

    let mut data = case::Data::default();
    data.z = 1.28;
    assert_figures(
        &*data.solve()?,
        "objective = 9884.6114; make(functional_normal) = 78.10227; make(functional_small) = 0
        make(functional_large) = 0; make(fancy_normal) = 51.494591; make(fancy_small) = 0
        make(fancy_large) = 6.7881628; available.m(small_lathe) = 33.327239
        available.m(large_lathe) = 25.789153; available.m(carver) = 0
        available.m(labor) = 27.443632; make.m(functional_normal) = 0
        make.m(functional_small) = -11.299055; make.m(functional_large) = -4.0793419
        make.m(fancy_normal) = 0; make.m(fancy_small) = -8.3968312; make.m(fancy_large) = 0
        rhs(small_lathe) = 127.66941; rhs(large_lathe) = 85.279593; rhs(carver) = 109.76
        rhs(labor) = 125",
    );

    let mut data = case::Data::default();
    data.z = 1.654;
    assert_figures(
        &*data.solve()?,
        "objective = 9728.969; make(functional_normal) = 82.738957; make(functional_small) = 0
        make(functional_large) = 0; make(fancy_normal) = 45.205282; make(fancy_small) = 0
        make(fancy_large) = 7.2581155; available.m(small_lathe) = 33.327239
        available.m(large_lathe) = 25.789153; available.m(carver) = 0
        available.m(labor) = 27.443632; make.m(functional_normal) = 0
        make.m(functional_small) = -11.299055; make.m(functional_large) = -4.0793419
        make.m(fancy_normal) = 0; make.m(fancy_small) = -8.3968312; make.m(fancy_large) = 0
        rhs(small_lathe) = 124.06656; rhs(large_lathe) = 83.900349; rhs(carver) = 106.768
        rhs(labor) = 125",
    );

    let mut data = case::Data::default();
    data.z = 2.33;
    assert_figures(
        &*data.solve()?,
        "objective = 9447.6474; make(functional_normal) = 91.119707; make(functional_small) = 0
        make(functional_large) = 0; make(fancy_normal) = 33.837439; make(fancy_small) = 0
        make(fancy_large) = 8.1075488; available.m(small_lathe) = 33.327239
        available.m(large_lathe) = 25.789153; available.m(carver) = 0
        available.m(labor) = 27.443632; make.m(functional_normal) = 0
        make.m(functional_small) = -11.299055; make.m(functional_large) = -4.0793419
        make.m(fancy_normal) = 0; make.m(fancy_small) = -8.3968312; make.m(fancy_large) = 0
        rhs(small_lathe) = 117.55447; rhs(large_lathe) = 81.407385; rhs(carver) = 101.36
        rhs(labor) = 125",
    );
    Ok(())
}

/// The portfolio with risk measured by total shortfall below the mean, rescaled to approximate
/// a standard deviation. McCarl and Spreen, section 14.3.1.2.1, tables 14.5 to 14.7.
#[test]
fn motad() -> Result<()> {
    model! {
        mod case;
        set s = {stock1, stock2, stock3, stock4};
        set e = {event1, event2, event3, event4, event5, event6, event7, event8, event9, event10};
        param price(s) = {stock1: 22, stock2: 30, stock3: 28, stock4: 26};
        param funds = 500;
        param ret(e, s) = table {
                      stock1  stock2  stock3  stock4;
            event1:        7       6       8       5;
            event2:        8       4      16       6;
            event3:        4       8      14       6;
            event4:        5       9      -2       7;
            event5:        6       7      13       6;
            event6:        3      10      11       5;
            event7:        2      12      -2       6;
            event8:        5       4      18       6;
            event9:        4       7      12       5;
            event10:       3       9      -5       6;
        };
        param pi = 3.141716;
        param rap = 0;

        param mean(s) = sum(e, ret(e, s)) / card(e);
        param fisher = sqrt(2 * pi / (card(e) * (card(e) - 1)));
        var invest(s) >= 0;
        var below(e) >= 0;
        var tnd >= 0;
        var sigma >= 0;
        maximize goal.. sum(s, mean(s) * invest(s)) - rap * sigma;
        budget.. sum(s, price(s) * invest(s)) <= funds;
        deviation(e).. sum(s, (ret(e, s) - mean(s)) * invest(s)) + below(e) >= 0;
        total.. sum(e, below(e)) - tnd == 0;
        approx.. fisher * tnd - sigma == 0;
        report mean_return = sum(s, mean(s) * invest.l(s));
        report variance = sum(e, sum(s, (ret(e, s) - mean(s)) * invest.l(s))^2) / card(e);
        report stdev = sqrt(variance);
        report mad = sum(e, abs(sum(s, (ret(e, s) - mean(s)) * invest.l(s)))) / card(e);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 148.21429; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; budget.m = 0.29642857
        mean_return = 148.21429; variance = 19709.821; stdev = 140.39167; mad = 122.14286",
    );

    let mut data = case::Data::default();
    data.rap = 0.05;
    assert_figures(
        &*data.solve()?,
        "objective = 140.14593; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; sigma = 161.36721
        budget.m = 0.28029185; mean_return = 148.21429; variance = 19709.821
        stdev = 140.39167; mad = 122.14286",
    );

    let mut data = case::Data::default();
    data.rap = 0.1;
    assert_figures(
        &*data.solve()?,
        "objective = 132.07756; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; sigma = 161.36721
        budget.m = 0.26415513; mean_return = 148.21429; variance = 19709.821
        stdev = 140.39167; mad = 122.14286",
    );

    let mut data = case::Data::default();
    data.rap = 0.11;
    assert_figures(
        &*data.solve()?,
        "objective = 130.46389; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; sigma = 161.36721
        budget.m = 0.26092779; mean_return = 148.21429; variance = 19709.821
        stdev = 140.39167; mad = 122.14286",
    );

    let mut data = case::Data::default();
    data.rap = 0.12;
    assert_figures(
        &*data.solve()?,
        "objective = 129.39033; invest(stock1) = 0; invest(stock2) = 11.603376
        invest(stock3) = 5.4249548; invest(stock4) = 0; sigma = 31.853768
        budget.m = 0.25878065; mean_return = 133.21278; variance = 883.11295
        stdev = 29.717216; mad = 24.11091",
    );

    let mut data = case::Data::default();
    data.rap = 0.13;
    assert_figures(
        &*data.solve()?,
        "objective = 129.07179; invest(stock1) = 0; invest(stock2) = 11.603376
        invest(stock3) = 5.4249548; invest(stock4) = 0; sigma = 31.853768
        budget.m = 0.25814358; mean_return = 133.21278; variance = 883.11295
        stdev = 29.717216; mad = 24.11091",
    );

    let mut data = case::Data::default();
    data.rap = 0.15;
    assert_figures(
        &*data.solve()?,
        "objective = 128.43471; invest(stock1) = 0; invest(stock2) = 11.603376
        invest(stock3) = 5.4249548; invest(stock4) = 0; sigma = 31.853768
        budget.m = 0.25686943; mean_return = 133.21278; variance = 883.11295
        stdev = 29.717216; mad = 24.11091",
    );

    let mut data = case::Data::default();
    data.rap = 0.26;
    assert_figures(
        &*data.solve()?,
        "objective = 125.17919; invest(stock1) = 0; invest(stock2) = 11.91578
        invest(stock3) = 5.090236; invest(stock4) = 0; sigma = 29.344971
        budget.m = 0.25035838; mean_return = 132.80888; variance = 771.22825
        stdev = 27.770997; mad = 22.211939",
    );

    let mut data = case::Data::default();
    data.rap = 0.4;
    assert_figures(
        &*data.solve()?,
        "objective = 121.20422; invest(stock1) = 0; invest(stock2) = 12.378765
        invest(stock3) = 4.5941807; invest(stock4) = 0; sigma = 27.515217
        budget.m = 0.24240845; mean_return = 132.21031; variance = 643.50711
        stdev = 25.367442; mad = 20.826953",
    );

    let mut data = case::Data::default();
    data.rap = 0.5;
    assert_figures(
        &*data.solve()?,
        "objective = 118.60611; invest(stock1) = 2.6631158; invest(stock2) = 10.985353
        invest(stock3) = 3.9946738; invest(stock4) = 0; sigma = 21.110014
        budget.m = 0.23721222; mean_return = 129.16112; variance = 455.98323
        stdev = 21.353764; mad = 15.978695",
    );

    let mut data = case::Data::default();
    data.rap = 0.75;
    assert_figures(
        &*data.solve()?,
        "objective = 114.16791; invest(stock1) = 5.1454933; invest(stock2) = 10.409274
        invest(stock3) = 2.661462; invest(stock4) = 0; sigma = 14.955361
        budget.m = 0.22833583; mean_return = 125.38443; variance = 211.9963; stdev = 14.560093
        mad = 11.320085",
    );

    let mut data = case::Data::default();
    data.rap = 1.0;
    assert_figures(
        &*data.solve()?,
        "objective = 111.00934; invest(stock1) = 7.1192519; invest(stock2) = 9.8790606
        invest(stock3) = 1.5644776; invest(stock4) = 0.1230488; sigma = 11.230855
        budget.m = 0.22201867; mean_return = 122.24019; variance = 121.38564
        stdev = 11.017515; mad = 8.5009141",
    );

    let mut data = case::Data::default();
    data.rap = 1.25;
    assert_figures(
        &*data.solve()?,
        "objective = 108.37163; invest(stock1) = 2.8165408; invest(stock2) = 5.6170785
        invest(stock3) = 1.8243503; invest(stock4) = 8.4016131; sigma = 9.1418959
        budget.m = 0.21674326; mean_return = 119.799; variance = 83.885828; stdev = 9.1589207
        mad = 6.9197286",
    );

    let mut data = case::Data::default();
    data.rap = 1.5;
    assert_figures(
        &*data.solve()?,
        "objective = 106.08616; invest(stock1) = 2.8165408; invest(stock2) = 5.6170785
        invest(stock3) = 1.8243503; invest(stock4) = 8.4016131; sigma = 9.1418959
        budget.m = 0.21217232; mean_return = 119.799; variance = 83.885828; stdev = 9.1589207
        mad = 6.9197286",
    );

    let mut data = case::Data::default();
    data.rap = 1.75;
    assert_figures(
        &*data.solve()?,
        "objective = 103.80068; invest(stock1) = 2.8165408; invest(stock2) = 5.6170785
        invest(stock3) = 1.8243503; invest(stock4) = 8.4016131; sigma = 9.1418959
        budget.m = 0.20760137; mean_return = 119.799; variance = 83.885828; stdev = 9.1589207
        mad = 6.9197286",
    );

    let mut data = case::Data::default();
    data.rap = 2.0;
    assert_figures(
        &*data.solve()?,
        "objective = 101.51521; invest(stock1) = 2.8165408; invest(stock2) = 5.6170785
        invest(stock3) = 1.8243503; invest(stock4) = 8.4016131; sigma = 9.1418959
        budget.m = 0.20303042; mean_return = 119.799; variance = 83.885828; stdev = 9.1589207
        mad = 6.9197286",
    );

    let mut data = case::Data::default();
    data.rap = 2.5;
    assert_figures(
        &*data.solve()?,
        "objective = 96.944262; invest(stock1) = 2.8165408; invest(stock2) = 5.6170785
        invest(stock3) = 1.8243503; invest(stock4) = 8.4016131; sigma = 9.1418959
        budget.m = 0.19388852; mean_return = 119.799; variance = 83.885828; stdev = 9.1589207
        mad = 6.9197286",
    );

    let mut data = case::Data::default();
    data.rap = 5.0;
    assert_figures(
        &*data.solve()?,
        "objective = 76.539508; invest(stock1) = 2.8576753; invest(stock2) = 4.1777971
        invest(stock3) = 1.2424675; invest(stock4) = 10.654159; sigma = 8.1498856
        budget.m = 0.15307902; mean_return = 117.28894; variance = 57.694525
        stdev = 7.5956912; mad = 6.1688513",
    );

    let mut data = case::Data::default();
    data.rap = 10.0;
    assert_figures(
        &*data.solve()?,
        "objective = 35.79008; invest(stock1) = 2.8576753; invest(stock2) = 4.1777971
        invest(stock3) = 1.2424675; invest(stock4) = 10.654159; sigma = 8.1498856
        budget.m = 0.071580159; mean_return = 117.28894; variance = 57.694525
        stdev = 7.5956912; mad = 6.1688513",
    );

    let mut data = case::Data::default();
    data.rap = 12.5;
    assert_figures(
        &*data.solve()?,
        "objective = 15.415366; invest(stock1) = 2.8576753; invest(stock2) = 4.1777971
        invest(stock3) = 1.2424675; invest(stock4) = 10.654159; sigma = 8.1498856
        budget.m = 0.030830731; mean_return = 117.28894; variance = 57.694525
        stdev = 7.5956912; mad = 6.1688513",
    );
    Ok(())
}

/// Mean portfolio return is maximised while the return in every event stays above a floor.
/// McCarl and Spreen, section 14.3.1.4.1, tables 14.8 and 14.9.
#[test]
fn safety_first() -> Result<()> {
    model! {
        mod case;
        set s = {stock1, stock2, stock3, stock4};
        set e = {event1, event2, event3, event4, event5, event6, event7, event8, event9, event10};
        param price(s) = {stock1: 22, stock2: 30, stock3: 28, stock4: 26};
        param funds = 500;
        param ret(e, s) = table {
                      stock1  stock2  stock3  stock4;
            event1:        7       6       8       5;
            event2:        8       4      16       6;
            event3:        4       8      14       6;
            event4:        5       9      -2       7;
            event5:        6       7      13       6;
            event6:        3      10      11       5;
            event7:        2      12      -2       6;
            event8:        5       4      18       6;
            event9:        4       7      12       5;
            event10:       3       9      -5       6;
        };
        param floor = -100;

        param mean(s) = sum(e, ret(e, s)) / card(e);
        var invest(s) >= 0;
        maximize goal.. sum(s, mean(s) * invest(s));
        budget.. sum(s, price(s) * invest(s)) <= funds;
        safety(e).. sum(s, ret(e, s) * invest(s)) >= floor;
        report mean_return = sum(s, mean(s) * invest.l(s));
        report variance = sum(e, sum(s, (ret(e, s) - mean(s)) * invest.l(s))^2) / card(e);
        report stdev = sqrt(variance);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 148.21429; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; budget.m = 0.29642857
        safety.m(event1) = 0; safety.m(event2) = 0; safety.m(event3) = 0; safety.m(event4) = 0
        safety.m(event5) = 0; safety.m(event6) = 0; safety.m(event7) = 0; safety.m(event8) = 0
        safety.m(event9) = 0; safety.m(event10) = 0; invest.m(stock1) = -1.8214286
        invest.m(stock2) = -1.2928571; invest.m(stock3) = 0; invest.m(stock4) = -1.9071429
        mean_return = 148.21429; variance = 19709.821; stdev = 140.39167",
    );

    let mut data = case::Data::default();
    data.floor = -50.0;
    assert_figures(
        &*data.solve()?,
        "objective = 144.67662; invest(stock1) = 0; invest(stock2) = 2.7363184
        invest(stock3) = 14.925373; invest(stock4) = 0; budget.m = 0.28034826
        safety.m(event1) = 0; safety.m(event2) = 0; safety.m(event3) = 0; safety.m(event4) = 0
        safety.m(event5) = 0; safety.m(event6) = 0; safety.m(event7) = 0; safety.m(event8) = 0
        safety.m(event9) = 0; safety.m(event10) = -0.090049751; invest.m(stock1) = -1.1975124
        invest.m(stock2) = 0; invest.m(stock3) = 0; invest.m(stock4) = -0.94875622
        mean_return = 144.67662; variance = 12695.542; stdev = 112.6745",
    );

    let mut data = case::Data::default();
    data.floor = 0.0;
    assert_figures(
        &*data.solve()?,
        "objective = 140.17413; invest(stock1) = 0; invest(stock2) = 6.2189055
        invest(stock3) = 11.19403; invest(stock4) = 0; budget.m = 0.28034826
        safety.m(event1) = 0; safety.m(event2) = 0; safety.m(event3) = 0; safety.m(event4) = 0
        safety.m(event5) = 0; safety.m(event6) = 0; safety.m(event7) = 0; safety.m(event8) = 0
        safety.m(event9) = 0; safety.m(event10) = -0.090049751; invest.m(stock1) = -1.1975124
        invest.m(stock2) = 0; invest.m(stock3) = 0; invest.m(stock4) = -0.94875622
        mean_return = 140.17413; variance = 6066.3876; stdev = 77.887018",
    );

    let mut data = case::Data::default();
    data.floor = 25.0;
    assert_figures(
        &*data.solve()?,
        "objective = 137.92289; invest(stock1) = 0; invest(stock2) = 7.960199
        invest(stock3) = 9.3283582; invest(stock4) = 0; budget.m = 0.28034826
        safety.m(event1) = 0; safety.m(event2) = 0; safety.m(event3) = 0; safety.m(event4) = 0
        safety.m(event5) = 0; safety.m(event6) = 0; safety.m(event7) = 0; safety.m(event8) = 0
        safety.m(event9) = 0; safety.m(event10) = -0.090049751; invest.m(stock1) = -1.1975124
        invest.m(stock2) = 0; invest.m(stock3) = 0; invest.m(stock4) = -0.94875622
        mean_return = 137.92289; variance = 3717.0164; stdev = 60.967339",
    );

    let mut data = case::Data::default();
    data.floor = 50.0;
    assert_figures(
        &*data.solve()?,
        "objective = 135.67164; invest(stock1) = 0; invest(stock2) = 9.7014925
        invest(stock3) = 7.4626866; invest(stock4) = 0; budget.m = 0.28034826
        safety.m(event1) = 0; safety.m(event2) = 0; safety.m(event3) = 0; safety.m(event4) = 0
        safety.m(event5) = 0; safety.m(event6) = 0; safety.m(event7) = 0; safety.m(event8) = 0
        safety.m(event9) = 0; safety.m(event10) = -0.090049751; invest.m(stock1) = -1.1975124
        invest.m(stock2) = 0; invest.m(stock3) = 0; invest.m(stock4) = -0.94875622
        mean_return = 135.67164; variance = 2011.1161; stdev = 44.845469",
    );
    Ok(())
}

/// The two-stage farm exactly as tabled, where a crop may be left unharvested. McCarl and
/// Spreen, section 14.4.1.1, tables 14.19 and 14.21.
#[test]
fn spr_farm_as_printed() -> Result<()> {
    model! {
        mod case;
        set c = {corn, wheat};
        set k = {s1, s2};
        param land = 100;
        param cost(c) = {corn: 100, wheat: 60};
        param p(k) = {s1: 0.6, s2: 0.4};
        param crop_yield(k, c) = table {
                 corn  wheat;
            s1:   100     40;
            s2:   105     38;
        };
        param rate(k, c) = table {
                  corn  wheat;
            s1:   0.01   0.03;
            s2:  0.015  0.034;
        };
        param price(k, c) = table {
                 corn  wheat;
            s1:  3.25      5;
            s2:     2      6;
        };
        param hours(k) = {s1: 122, s2: 143};

        var grow(c) >= 0;
        var harvest(k, c) >= 0;
        var income(k);
        maximize goal.. sum(k, p(k) * income(k));
        acreage.. sum(c, grow(c)) <= land;
        balance(k, c).. harvest(k, c) - crop_yield(k, c) * grow(c) <= 0;
        time(k).. sum(c, rate(k, c) * harvest(k, c)) <= hours(k);
        income_def(k).. sum(c, price(k, c) * harvest(k, c) - cost(c) * grow(c)) - income(k)
            == 0;
        report spare_hours(k) = hours(k) - sum(c, rate(k, c) * harvest.l(k, c));
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 17126.667; grow(corn) = 100; grow(wheat) = 0; harvest(s1, corn) = 10000
        harvest(s1, wheat) = 0; harvest(s2, corn) = 9533.3333; harvest(s2, wheat) = 0
        income(s1) = 22500; income(s2) = 9066.6667; acreage.m = 95; balance.m(s1, corn) = 1.95
        balance.m(s2, corn) = 0; time.m(s1) = 0; time.m(s2) = 53.333333
        income_def.m(s1) = -0.6; income_def.m(s2) = -0.4; grow.m(corn) = 0
        harvest.m(s1, corn) = 0; harvest.m(s2, corn) = 0; income.m(s1) = 0; income.m(s2) = 0
        spare_hours(s1) = 22; spare_hours(s2) = 0",
    );
    Ok(())
}

/// The two-crop farm is solved once for each state of nature as if that state were certain.
/// McCarl and Spreen, section 14.4.1.1, tables 14.19 and 14.20.
#[test]
fn spr_farm_certain() -> Result<()> {
    model! {
        mod case;
        set c = {corn, wheat};
        set k = {s1, s2};
        param land = 100;
        param cost(c) = {corn: 100, wheat: 60};
        param p(k) = {s1: 0.6, s2: 0.4};
        param crop_yield(k, c) = table {
                 corn  wheat;
            s1:   100     40;
            s2:   105     38;
        };
        param rate(k, c) = table {
                  corn  wheat;
            s1:   0.01   0.03;
            s2:  0.015  0.034;
        };
        param price(k, c) = table {
                 corn  wheat;
            s1:  3.25      5;
            s2:     2      6;
        };
        param hours(k) = {s1: 122, s2: 143};

        var grow(c) >= 0;
        var harvest(k, c)$(p(k) > 0) >= 0;
        var income(k)$(p(k) > 0);
        maximize goal.. sum(k$(p(k) > 0), p(k) * income(k));
        acreage.. sum(c, grow(c)) <= land;
        balance(k, c)$(p(k) > 0).. crop_yield(k, c) * grow(c) - harvest(k, c) == 0;
        time(k)$(p(k) > 0).. sum(c, rate(k, c) * harvest(k, c)) <= hours(k);
        income_def(k)$(p(k) > 0).. sum(c, price(k, c) * harvest(k, c) - cost(c) * grow(c))
            - income(k) == 0;
    }

    let mut data = case::Data::default();
    data.p["s1"] = 1.0;
    data.p["s2"] = 0.0;
    assert_figures(
        &*data.solve()?,
        "objective = 22500; grow(corn) = 100; grow(wheat) = 0; harvest(s1, corn) = 10000
        harvest(s1, wheat) = 0; income(s1) = 22500; acreage.m = 225
        balance.m(s1, corn) = -3.25; time.m(s1) = 0; income_def.m(s1) = -1; grow.m(corn) = 0
        harvest.m(s1, corn) = 0; income.m(s1) = 0",
    );

    let mut data = case::Data::default();
    data.p["s2"] = 1.0;
    data.p["s1"] = 0.0;
    assert_figures(
        &*data.solve()?,
        "objective = 16800; grow(corn) = 0; grow(wheat) = 100; harvest(s2, corn) = 0
        harvest(s2, wheat) = 3800; income(s2) = 16800; acreage.m = 168
        balance.m(s2, wheat) = -6; time.m(s2) = 0; income_def.m(s2) = -1; grow.m(wheat) = 0
        harvest.m(s2, wheat) = 0; income.m(s2) = 0",
    );
    Ok(())
}

/// Acreage is chosen before yields, prices and harvest time are known, and harvesting
/// afterwards, for the best expected income. McCarl and Spreen, section 14.4.1.1, tables 14.19,
/// 14.21 and 14.22.
#[test]
fn spr_farm() -> Result<()> {
    model! {
        mod case;
        set c = {corn, wheat};
        set k = {s1, s2};
        param land = 100;
        param cost(c) = {corn: 100, wheat: 60};
        param p(k) = {s1: 0.6, s2: 0.4};
        param crop_yield(k, c) = table {
                 corn  wheat;
            s1:   100     40;
            s2:   105     38;
        };
        param rate(k, c) = table {
                  corn  wheat;
            s1:   0.01   0.03;
            s2:  0.015  0.034;
        };
        param price(k, c) = table {
                 corn  wheat;
            s1:  3.25      5;
            s2:     2      6;
        };
        param hours(k) = {s1: 122, s2: 143};

        var grow(c) >= 0;
        var harvest(k, c) >= 0;
        var income(k);
        maximize goal.. sum(k, p(k) * income(k));
        acreage.. sum(c, grow(c)) <= land;
        balance(k, c).. crop_yield(k, c) * grow(c) - harvest(k, c) == 0;
        time(k).. sum(c, rate(k, c) * harvest(k, c)) <= hours(k);
        income_def(k).. sum(c, price(k, c) * harvest(k, c) - cost(c) * grow(c)) - income(k)
            == 0;
        report spare_hours(k) = hours(k) - sum(c, rate(k, c) * harvest.l(k, c));
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 16475.618; grow(corn) = 48.763251; grow(wheat) = 51.236749
        harvest(s1, corn) = 4876.3251; harvest(s1, wheat) = 2049.47
        harvest(s2, corn) = 5120.1413; harvest(s2, wheat) = 1946.9965; income(s1) = 18144.876
        income(s2) = 13971.731; acreage.m = 24.282686; balance.m(s1, corn) = -1.95
        balance.m(s1, wheat) = -3; balance.m(s2, corn) = 0.67349823
        balance.m(s2, wheat) = 0.93992933; time.m(s1) = 0; time.m(s2) = 98.233216
        income_def.m(s1) = -0.6; income_def.m(s2) = -0.4; grow.m(corn) = 0; grow.m(wheat) = 0
        harvest.m(s1, corn) = 0; harvest.m(s1, wheat) = 0; harvest.m(s2, corn) = 0
        harvest.m(s2, wheat) = 0; income.m(s1) = 0; income.m(s2) = 0
        spare_hours(s1) = 11.75265; spare_hours(s2) = 0",
    );
    Ok(())
}

/// A feed mix is bought first and corrected at a price once its nutrient content is known, for
/// the least expected cost. McCarl and Spreen, section 14.4.2.1, tables 14.16, 14.23 and 14.24.
#[test]
fn spr_feed() -> Result<()> {
    model! {
        mod case;
        set f = {corn, soybeans, wheat};
        set n = {energy, protein};
        set k = {s1, s2, s3, s4};
        param price(f) = {corn: 0.03, soybeans: 0.06, wheat: 0.04};
        param content(n, k, f) = table {
                            corn  soybeans  wheat;
            (energy, s1):   1.15      0.26   1.05;
            (energy, s2):    1.1      0.31   0.95;
            (energy, s3):   1.25      0.23   1.08;
            (energy, s4):   1.18      0.28   1.12;
            (protein, s1):  0.23      1.12   0.51;
            (protein, s2):  0.17      1.08   0.59;
            (protein, s3):  0.25      1.01   0.46;
            (protein, s4):  0.15      0.99   0.56;
        };
        param need(n) = {energy: 0.9, protein: 0.6};
        param excess_cost(n) = {energy: 1, protein: 0.5};
        param lack_cost(n) = {energy: 0.1, protein: 1.5};
        param p(k) = {s1: 0.25, s2: 0.25, s3: 0.25, s4: 0.25};

        var feed(f) >= 0;
        var excess(n, k) >= 0;
        var lack(n, k) >= 0;
        var cost(k);
        var mean_cost;
        var above(k) >= 0;
        var below(k) >= 0;
        minimize goal.. mean_cost;
        volume.. sum(f, feed(f)) == 1;
        mean_def.. mean_cost - sum(k, p(k) * cost(k)) == 0;
        nutrient(n, k).. sum(f, content(n, k, f) * feed(f)) - excess(n, k) + lack(n, k)
            == need(n);
        cost_def(k).. cost(k) - sum(f, price(f) * feed(f))
            - sum(n, excess_cost(n) * excess(n, k) + lack_cost(n) * lack(n, k)) == 0;
        deviation(k).. cost(k) - mean_cost - above(k) + below(k) == 0;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 0.066912722; feed(corn) = 0.28254438; feed(soybeans) = 0.36242604
        feed(wheat) = 0.35502959; excess(energy, s1) = 0; excess(energy, s2) = 0
        excess(energy, s3) = 0; excess(energy, s4) = 0; excess(protein, s1) = 0.051967456
        excess(protein, s2) = 0.048920118; excess(protein, s3) = 0; excess(protein, s4) = 0
        lack(energy, s1) = 0.10806213; lack(energy, s2) = 0.13957101
        lack(energy, s3) = 0.080029586; lack(energy, s4) = 0.067485207; lack(protein, s1) = 0
        lack(protein, s2) = 0; lack(protein, s3) = 0; lack(protein, s4) = 0
        cost(s1) = 0.081213018; cost(s2) = 0.082840237; cost(s3) = 0.052426036
        cost(s4) = 0.051171598; mean_cost = 0.066912722; volume.m = -0.14042456
        mean_def.m = 1; nutrient.m(energy, s1) = 0.025; nutrient.m(energy, s2) = 0.025
        nutrient.m(energy, s3) = 0.025; nutrient.m(energy, s4) = 0.025
        nutrient.m(protein, s1) = -0.125; nutrient.m(protein, s2) = -0.125
        nutrient.m(protein, s3) = 0.36590237; nutrient.m(protein, s4) = 0.079659763
        cost_def.m(s1) = 0.25; cost_def.m(s2) = 0.25; cost_def.m(s3) = 0.25
        cost_def.m(s4) = 0.25; deviation.m(s1) = 0; deviation.m(s2) = 0; deviation.m(s3) = 0
        deviation.m(s4) = 0; feed.m(corn) = 0; feed.m(soybeans) = 0; feed.m(wheat) = 0
        excess.m(energy, s1) = 0.275; excess.m(energy, s2) = 0.275
        excess.m(energy, s3) = 0.275; excess.m(energy, s4) = 0.275; excess.m(protein, s1) = 0
        excess.m(protein, s2) = 0; excess.m(protein, s3) = 0.49090237
        excess.m(protein, s4) = 0.20465976; lack.m(energy, s1) = 0; lack.m(energy, s2) = 0
        lack.m(energy, s3) = 0; lack.m(energy, s4) = 0; lack.m(protein, s1) = 0.5
        lack.m(protein, s2) = 0.5; lack.m(protein, s3) = 0.0090976331
        lack.m(protein, s4) = 0.29534024; cost.m(s1) = 0; cost.m(s2) = 0; cost.m(s3) = 0
        cost.m(s4) = 0; mean_cost.m = 0; above.m(s1) = 0; above.m(s2) = 0; above.m(s3) = 0
        above.m(s4) = 0; below.m(s1) = 0; below.m(s2) = 0; below.m(s3) = 0; below.m(s4) = 0",
    );
    Ok(())
}

/// A holding of stock is sold now, after one price draw or after a second, for the greatest
/// expected final worth. McCarl and Spreen, section 14.4.3, tables 14.26 and 14.27.
#[test]
fn spr_three_stage() -> Result<()> {
    model! {
        mod case;
        set k = {s1, s2};
        set l = {A, B};
        param stock = 100;
        param price1 = 2;
        param price2(k) = {s1: 2.2, s2: 2.05};
        param price3(l) = {A: 2.18, B: 2.44};
        param interest2(k) = {s1: 0.01, s2: 0.02};
        param interest3(k, l) = table {
                    A     B;
            s1:  0.06  0.04;
            s2:  0.07  0.03;
        };
        param p2(k) = {s1: 0.7, s2: 0.3};
        param p3(k, l) = table {
                   A    B;
            s1:  0.6  0.4;
            s2:  0.7  0.3;
        };

        var sell1 >= 0;
        var keep1 >= 0;
        var sell2(k) >= 0;
        var keep2(k) >= 0;
        var sell3(k, l) >= 0;
        var worth(k, l);
        var mean_worth;
        maximize goal.. mean_worth;
        start.. sell1 + keep1 <= stock;
        mean_def.. mean_worth - sum((k, l), p2(k) * p3(k, l) * worth(k, l)) == 0;
        carry2(k).. sell2(k) + keep2(k) - keep1 <= 0;
        carry3(k, l).. sell3(k, l) - keep2(k) <= 0;
        worth_def(k, l).. (1 + interest3(k, l)) * (price1 * (1 + interest2(k)) * sell1
            + price2(k) * sell2(k)) + price3(l) * sell3(k, l) - worth(k, l) == 0;
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 229.748; sell1 = 0; keep1 = 100; sell2(s1) = 100; sell2(s2) = 0
        keep2(s1) = 0; keep2(s2) = 100; sell3(s1, A) = 0; sell3(s1, B) = 0; sell3(s2, A) = 100
        sell3(s2, B) = 100; worth(s1, A) = 233.2; worth(s1, B) = 228.8; worth(s2, A) = 218
        worth(s2, B) = 244; mean_worth = 229.748; start.m = 2.29748; mean_def.m = 1
        carry2.m(s1) = 1.62008; carry2.m(s2) = 0.6774; carry3.m(s2, A) = 0.4578
        carry3.m(s2, B) = 0.2196; worth_def.m(s1, A) = -0.42; worth_def.m(s1, B) = -0.28
        worth_def.m(s2, A) = -0.21; worth_def.m(s2, B) = -0.09; sell1.m = -0.162456
        keep1.m = 0; sell2.m(s1) = 0; sell2.m(s2) = -0.02673; keep2.m(s2) = 0
        sell3.m(s2, A) = 0; sell3.m(s2, B) = 0; worth.m(s1, A) = 0; worth.m(s1, B) = 0
        worth.m(s2, A) = 0; worth.m(s2, B) = 0; mean_worth.m = 0",
    );
    Ok(())
}

/// Mean portfolio return is maximised with a cap on the expected shortfall below a target
/// income. McCarl and Spreen, section 14.3.1.5.1, table 14.11.
#[test]
fn target_motad() -> Result<()> {
    model! {
        mod case;
        set s = {stock1, stock2, stock3, stock4};
        set e = {event1, event2, event3, event4, event5, event6, event7, event8, event9, event10};
        param price(s) = {stock1: 22, stock2: 30, stock3: 28, stock4: 26};
        param funds = 500;
        param ret(e, s) = table {
                      stock1  stock2  stock3  stock4;
            event1:        7       6       8       5;
            event2:        8       4      16       6;
            event3:        4       8      14       6;
            event4:        5       9      -2       7;
            event5:        6       7      13       6;
            event6:        3      10      11       5;
            event7:        2      12      -2       6;
            event8:        5       4      18       6;
            event9:        4       7      12       5;
            event10:       3       9      -5       6;
        };
        param target = 120;
        param allowed = 120;

        param mean(s) = sum(e, ret(e, s)) / card(e);
        param p(e) = 1 / card(e);
        var invest(s) >= 0;
        var short(e) >= 0;
        maximize goal.. sum(s, mean(s) * invest(s));
        budget.. sum(s, price(s) * invest(s)) <= funds;
        reach(e).. sum(s, ret(e, s) * invest(s)) + short(e) >= target;
        shortfall.. sum(e, p(e) * short(e)) <= allowed;
        report mean_return = sum(s, mean(s) * invest.l(s));
        report variance = sum(e, sum(s, (ret(e, s) - mean(s)) * invest.l(s))^2) / card(e);
        report stdev = sqrt(variance);
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 148.21429; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; budget.m = 0.29642857; shortfall.m = 0
        mean_return = 148.21429; variance = 19709.821; stdev = 140.39167",
    );

    let mut data = case::Data::default();
    data.allowed = 60.0;
    assert_figures(
        &*data.solve()?,
        "objective = 148.21429; invest(stock1) = 0; invest(stock2) = 0
        invest(stock3) = 17.857143; invest(stock4) = 0; budget.m = 0.29642857; shortfall.m = 0
        mean_return = 148.21429; variance = 19709.821; stdev = 140.39167",
    );

    let mut data = case::Data::default();
    data.allowed = 24.0;
    assert_figures(
        &*data.solve()?,
        "objective = 139.05946; invest(stock1) = 0; invest(stock2) = 7.0810811
        invest(stock3) = 10.27027; invest(stock4) = 0; budget.m = 0.28594595
        shortfall.m = 0.32612613; mean_return = 139.05946; variance = 4822.7052
        stdev = 69.445699",
    );

    let mut data = case::Data::default();
    data.allowed = 12.0;
    assert_figures(
        &*data.solve()?,
        "objective = 135.03661; invest(stock1) = 0; invest(stock2) = 10.192678
        invest(stock3) = 6.9364162; invest(stock4) = 0; budget.m = 0.29518304
        shortfall.m = 0.34874759; mean_return = 135.03661; variance = 1646.2699
        stdev = 40.574252",
    );

    let mut data = case::Data::default();
    data.allowed = 10.8;
    assert_figures(
        &*data.solve()?,
        "objective = 134.61811; invest(stock1) = 0; invest(stock2) = 10.516378
        invest(stock3) = 6.5895954; invest(stock4) = 0; budget.m = 0.29518304
        shortfall.m = 0.34874759; mean_return = 134.61811; variance = 1433.8197
        stdev = 37.865811",
    );

    let mut data = case::Data::default();
    data.allowed = 8.4;
    assert_figures(
        &*data.solve()?,
        "objective = 133.65857; invest(stock1) = 0; invest(stock2) = 11.258567
        invest(stock3) = 5.7943925; invest(stock4) = 0; budget.m = 0.29844237
        shortfall.m = 0.56386293; mean_return = 133.65857; variance = 1030.6488
        stdev = 32.103719",
    );

    let mut data = case::Data::default();
    data.allowed = 7.2;
    assert_figures(
        &*data.solve()?,
        "objective = 132.98193; invest(stock1) = 0; invest(stock2) = 11.781931
        invest(stock3) = 5.2336449; invest(stock4) = 0; budget.m = 0.29844237
        shortfall.m = 0.56386293; mean_return = 132.98193; variance = 816.62882
        stdev = 28.576718",
    );

    let mut data = case::Data::default();
    data.allowed = 3.6;
    assert_figures(
        &*data.solve()?,
        "objective = 127.16757; invest(stock1) = 3.4594595; invest(stock2) = 11.405405
        invest(stock3) = 2.9189189; invest(stock4) = 0; budget.m = 0.81486486
        shortfall.m = 5.6846847; mean_return = 127.16757; variance = 277.26995
        stdev = 16.651425",
    );
    Ok(())
}

/// A least-cost feed mix must meet nutrient minimums after a deduction for the variability of
/// the ingredients. McCarl and Spreen, section 14.3.3.2.1, tables 14.16 to 14.18.
#[test]
fn wicks_guise() -> Result<()> {
    model! {
        mod case;
        set f = {corn, soybeans, wheat};
        set n = {energy, protein};
        set k = {s1, s2, s3, s4};
        param price(f) = {corn: 0.03, soybeans: 0.06, wheat: 0.04};
        param content(n, k, f) = table {
                            corn  soybeans  wheat;
            (energy, s1):   1.15      0.26   1.05;
            (energy, s2):    1.1      0.31   0.95;
            (energy, s3):   1.25      0.23   1.08;
            (energy, s4):   1.18      0.28   1.12;
            (protein, s1):  0.23      1.12   0.51;
            (protein, s2):  0.17      1.08   0.59;
            (protein, s3):  0.25      1.01   0.46;
            (protein, s4):  0.15      0.99   0.56;
        };
        param need(n) = {energy: 0.8, protein: 0.5};
        param pi = 3.141716;
        param rap = 0;

        param mean(n, f) = sum(k, content(n, k, f)) / card(k);
        param fisher = sqrt(pi / (2 * card(k) * (card(k) - 1)));
        var feed(f) >= 0;
        var above(n, k) >= 0;
        var below(n, k) >= 0;
        var tad(n) >= 0;
        var sigma(n) >= 0;
        minimize goal.. sum(f, price(f) * feed(f));
        volume.. sum(f, feed(f)) == 1;
        nutrient(n).. sum(f, mean(n, f) * feed(f)) - rap * sigma(n) >= need(n);
        deviation(n, k).. sum(f, (content(n, k, f) - mean(n, f)) * feed(f)) - above(n, k)
            + below(n, k) == 0;
        total(n).. sum(k, above(n, k) + below(n, k)) - tad(n) == 0;
        approx(n).. fisher * tad(n) - sigma(n) == 0;
        report average(n) = sum(f, mean(n, f) * feed.l(f));
        report spread(n) = fisher * sum(k, abs(sum(f, (content(n, k, f)
            - mean(n, f)) * feed.l(f))));
    }

    assert_figures(
        &*case::Data::default().solve()?,
        "objective = 0.039090909; feed(corn) = 0.090909091; feed(soybeans) = 0
        feed(wheat) = 0.90909091; volume.m = 0.023939394; nutrient.m(energy) = 0
        nutrient.m(protein) = 0.03030303; average(energy) = 1.0609091; average(protein) = 0.5
        spread(energy) = 0.071703714; spread(protein) = 0.053942243",
    );

    let mut data = case::Data::default();
    data.rap = 0.25;
    assert_figures(
        &*data.solve()?,
        "objective = 0.03954156; feed(corn) = 0.045844009; feed(soybeans) = 0
        feed(wheat) = 0.95415599; sigma(protein) = 0.059485908; volume.m = 0.022832918
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.033417284; average(energy) = 1.0555013
        average(protein) = 0.51487148; spread(energy) = 0.072029812
        spread(protein) = 0.059485908",
    );

    let mut data = case::Data::default();
    data.rap = 0.5;
    assert_figures(
        &*data.solve()?,
        "objective = 0.039992029; feed(corn) = 0.21090391; feed(soybeans) = 0.10505338
        feed(wheat) = 0.68404271; sigma(protein) = 0.030058935; volume.m = 0.021839806
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.036304446
        average(energy) = 0.99336683; average(protein) = 0.51502947
        spread(energy) = 0.06095304; spread(protein) = 0.030058935",
    );

    let mut data = case::Data::default();
    data.rap = 0.75;
    assert_figures(
        &*data.solve()?,
        "objective = 0.040269921; feed(corn) = 0.23028283; feed(soybeans) = 0.12863749
        feed(wheat) = 0.64107969; sigma(protein) = 0.027864214; volume.m = 0.021540867
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.037458109; average(energy) = 0.9772967
        average(protein) = 0.52089816; spread(energy) = 0.058594254
        spread(protein) = 0.027864214",
    );

    let mut data = case::Data::default();
    data.rap = 1.0;
    assert_figures(
        &*data.solve()?,
        "objective = 0.040536936; feed(corn) = 0.2206703; feed(soybeans) = 0.13718196
        feed(wheat) = 0.64214774; sigma(protein) = 0.02851342; volume.m = 0.021371515
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.038330842
        average(energy) = 0.96947851; average(protein) = 0.52851342
        spread(energy) = 0.057860033; spread(protein) = 0.02851342",
    );

    let mut data = case::Data::default();
    data.rap = 1.25;
    assert_figures(
        &*data.solve()?,
        "objective = 0.04081669; feed(corn) = 0.21059916; feed(soybeans) = 0.14613408
        feed(wheat) = 0.64326676; sigma(protein) = 0.029193599; volume.m = 0.021194084
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.039245212
        average(energy) = 0.96128732; average(protein) = 0.536492
        spread(energy) = 0.057090784; spread(protein) = 0.029193599",
    );

    let mut data = case::Data::default();
    data.rap = 1.5;
    assert_figures(
        &*data.solve()?,
        "objective = 0.041110117; feed(corn) = 0.20003579; feed(soybeans) = 0.15552374
        feed(wheat) = 0.64444047; sigma(protein) = 0.029907022; volume.m = 0.02100798
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.040204273
        average(energy) = 0.95269578; average(protein) = 0.54486053
        spread(energy) = 0.056283936; spread(protein) = 0.029907022",
    );

    let mut data = case::Data::default();
    data.rap = 2.0;
    assert_figures(
        &*data.solve()?,
        "objective = 0.041742205; feed(corn) = 0.17728061; feed(soybeans) = 0.17575057
        feed(wheat) = 0.64696882; sigma(protein) = 0.031443849; volume.m = 0.020607084
        nutrient.m(energy) = 0; nutrient.m(protein) = 0.042270243
        average(energy) = 0.93418823; average(protein) = 0.5628877
        spread(energy) = 0.054545858; spread(protein) = 0.031443849",
    );
    Ok(())
}
