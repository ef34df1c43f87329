// After the common statements, each case is: the symbol that shows its meaning, with that value;
// the text before the mistake; the mistake; its correction; and the text after it.
//
// The correction is code that the help quotes, with anything for a `…`. Where the help is in words,
// those words follow the mistake.
advice! {
    {
        size weeks;
        set open;
        set crop = {corn, soy, wheat};
        set grain(crop) = {corn, wheat};
        set oil(crop) = {soy, corn};
        set year = 2020..=2024;
        set late(year) = 2021..=2024;
        set sown(crop, year) = {(corn, 2021)};
        alias crop: other;
        param start = 2021;
        param second = 2;
        param tax(year) = {2020: 10, 2021: 7};
        param price(crop) = {corn: 3, soy: 5, wheat: 4};
        param bran(grain) = {corn: 1, wheat: 2};
        param area(crop, year) = {(corn, 2021): 6};
        param toll(open) = {5: 9};
        param facts(crop, *) = {(corn, height): 2};
        var x(crop) >= 0, <= price(crop);
        let sales = sum(crop, 2 * x(crop));
    }

    a1 = 7 { report a1 = } [tax(start)] => [sum(k in year$(val(k) == start), tax(k))] { ; }
    a2 = 5 { report a2 = } [price(second)] => [sum(k in crop$(ord(k) == second), price(k))] { ; }
    a3 = 9 { param five = 5; report a3 = } [toll(five)] => [sum(k in open$(val(k) == five), toll(k))] { ; }
    a4 = 10 { report a4 = } [tax(start - 1)] => [sum(k in year$(val(k) == start - 1), tax(k))] { ; }
    a5 = 7 { report a5 = } [sum(year$(year == start), tax(year))] "`val(year) == start`" => [sum(year$(val(year) == start), tax(year))] { ; }
    a6 = 8 { report a6 = } [sum(crop$(crop < 3), price(crop))] "`ord(crop) < 3`" => [sum(crop$(ord(crop) < 3), price(crop))] { ; }
    a7 = 4042 { report a7 = } [sum(year$(tax(year) == 7), 2 * year)] "`val(year)`" => [sum(year$(tax(year) == 7), 2 * val(year))] { ; }
    a8 = 3 { report a8 = } [crop] => [card(crop)] { ; }
    a9 = 6 { report a9 = } [sum(crop, val(crop))] "`ord(crop)`" => [sum(crop, ord(crop))] { ; }
    a10 = 17 { report a10 = } [sum(late, tax(late - 1))] "`late - 1 in year`" => [sum(late, tax(late - 1 in year))] { ; }
    a11 = 7 { report a11 = } [sum(late, tax(late - 1))] "`late - 1 in late`" => [sum(late, tax(late - 1 in late))] { ; }
    a12 = 3 { report a12 = } [sum(crop, bran(crop))] "`$grain(crop)`" => [sum(crop, bran(crop)$grain(crop))] { ; }
    a13 = 3 { report a13 = } [sum(crop, bran(crop))] "`crop in grain`" => [sum(crop in grain, bran(crop))] { ; }
    a14 = 6 { report a14 = } [area(2021, "corn")] => [area("corn", 2021)] { ; }
    a15 = 12 { report a15 = } [price(crop)] => [sum(crop, price(crop))] { ; }
    a16 = 12 { report a16 = } [sum(other, price(crop))] "use `other`" => [sum(other, price(other))] { ; }
    a17 = 6 { report a17 = } [sum(crop, year, area(crop, year))] => [sum((crop, year), area(crop, year))] { ; }
    a18 = 36 { report a18 = } [sum(crop, sum(crop, price(crop)))] "`crop2 in crop`" => [sum(crop, sum(crop2 in crop, price(crop2)))] { ; }
    a19 = 6 { report a19 = } [sum((crop, year), area(crop))] "`area(crop, year)`" => [sum((crop, year), area(crop, year))] { ; }
    a20 = 7 { report a20 = } [sum(crop$(crop in grain), price(crop))] "`grain(crop)`" => [sum(crop$(grain(crop)), price(crop))] { ; }
    a21 = 5 { report a21 = } [sum(crop$not grain(crop), price(crop))] "`$(not grain(crop))`" => [sum(crop$(not grain(crop)), price(crop))] { ; }
    a22 = 3 { report a22 = } [sum((crop, year)$(crop == year), 1)] "`ord(crop)` and `ord(year)`" => [sum((crop, year)$(ord(crop) == ord(year)), 1)] { ; }
    a23 = 7 { report a23 = } [sum(late, tax(late - 1 in grain))] "`in late`" => [sum(late, tax(late - 1 in late))] { ; }
    a24 = 5 { report a24 = } [smax(year, year.ord)] "`ord(year)`" => [smax(year, ord(year))] { ; }

    b1 = 3 { report b1 = } [price(corn)] "`\"corn\"`" => [price("corn")] { ; }
    b2 = 4 { report b2 = } [price("weat")] "`wheat`" => [price("wheat")] { ; }
    b3 = 2 { report b3 = } [facts("corn", "hieght")] "`height`" => [facts("corn", "height")] { ; }
    b4 = 2 { report b4 = } [facts("corn", height)] "`\"height\"`" => [facts("corn", "height")] { ; }
    b5 = 3 { report b5 = } [prize("corn")] "`price`" => [price("corn")] { ; }
    b6 = 12 { report b6 = } [summ(crop, price(crop))] "`sum`" => [sum(crop, price(crop))] { ; }
    b7 = 3 { report b7 = } [sqtr(second + 7)] "`sqrt`" => [sqrt(second + 7)] { ; }
    b8 = 0 { report b8 = } [sinh(second - 2)] "write it out" => [(exp(second - 2) - exp(2 - second)) / 2] { ; }
    b9 = 4 { param given_in_rust = 4; report b9 = } [cop(price("corn"))] "give it as a `param`" => [given_in_rust] { ; }
    b10 = 4 { param from_rust = 4; report b10 = } [crate::CAP] "set its field of `Data` to `crate::CAP`" => [from_rust] { ; }
    b11 = 0 { report b11 = } [ln(second - 1)] "`log`" => [log(second - 1)] { ; }
    b12 = 8 { report b12 = } [power(second, 3)] "`base ** exponent`" => [second ** 3] { ; }
    b13 = 5 { report b13 = } [ifthen(second > 1, 5, 6)] => [if second > 1 { 5 } else { 6 }] { ; }
    b14 = 5 { report b14 = } [if second > 1 then 5 else 6] => [if second > 1 { 5 } else { 6 }] { ; }
    b15 = 0.5 { report b15 = } [errorf(0)] "`normal_cdf`" => [normal_cdf(0)] { ; }
    b16 = 3 { report b16 = } [sum((crop, other), sameas(crop, other))] "`i == j`" => [sum((crop, other), crop == other)] { ; }
    b17 = 5 { report b17 = } [max(crop, price(crop))] "`smax(i, …)`" => [smax(crop, price(crop))] { ; }
    b18 = 1 { report b18 = } [7 % 2] "`mod(a, b)`" => [mod(7, 2)] { ; }
    b19 = 1 { report b19 = 1 } [lt] => [<] { 2; }
    b20 = 1 { report b20 = 1 } [<>] => [!=] { 2; }
    b21 = 1 { report b21 = 1 } [=<] => [<=] { 2; }
    b22 = 4 { report b22 = } [2second] => [2 * second] { ; }
    b23 = 3 { report b23 = } [price("corn").abs()] => [abs(price("corn"))] { ; }
    b24 = 1 { report b24 = } [yes] => [1] { ; }
    b25 = 1 { report b25 = } [forall(crop, price(crop) > 0)] "`all`" => [all(crop, price(crop) > 0)] { ; }
    b26 = 1 { report b26 = 1 < } [1e999] => [inf] { ; }

    c1 = 3 { report c1 = } [x("corn")] => [x.l("corn")] { ; }
    c2 = 3 { report c2 = } [x("corn").level] => [x.l("corn")] { ; }
    c3 = 24 { report c3 = } [sales] => [sales.l] { ; }
    c4 = 3 { report c4 = } [price.l("corn")] => [price("corn")] { ; }
    c5 = 4 { var c5; var c5_start; c5_start.l = 2; c5.fx = 8 / } [c5_start] => [c5_start.l] { ; }
    c6 = 3 { var c6; c6_row.. c6 == } [x.l("corn")] => [x("corn")] { ; }
    c7 = 5 { var c7; } [c7 = 5;] => [c7.fx = 5;] { }
    c8 = 5 { var c8_x >= 0; c8_x } [.upper] => [.up] { = 5; report c8 = c8_x.up; }
    c9 = 0 { var c9_x } [positive] => [>= 0] { ; report c9 = c9_x.lo; }
    c10 = 1 { var c10_x } [binry] => [binary] { ; report c10 = c10_x.up; }
    c11 = 0 { } [positive variable c11_x] => [var c11_x >= 0] { ; report c11 = c11_x.lo; }
    c12 = 2 { var c12 >= 2; } [c12_row: c12 <= 2;] "`c12_row.. …`" => [c12_row.. c12 <= 2;] { }
    c13 = 2 { var c13; c13_row.. c13 } [=] => [==] { 2; }
    c14 = 2 { var c14 integer >= 2; } [c14_row.. c14 < 3;] "also take 1 from the right" => [c14_row.. c14 <= 2;] { }
    c15 = 2 { var c15; } [c15_row.. if second > 1 { c15 == 2 };] "has its condition in the head" => [c15_row$(second > 1).. c15 == 2;] { }
    c16 = 2 { var c16_x } [, c16_y] => [; var c16_y] { <= 2; report c16 = c16_y.up; }

    d1 = 12 { set d1_t = } [1*12] => [1..=12] { ; report d1 = card(d1_t); }
    d2 = 20 { set d2_t = } [{t1*t20}] "`t1..=t20`" => [{t1..=t20}] { ; report d2 = card(d2_t); }
    d3 = 20 { set d3_t } [/t1*t20/] => [= t1..=t20] { ; report d3 = card(d3_t); }
    d4 = 2 { set d4_t } [/a, b/] => [= {a, b}] { ; report d4 = card(d4_t); }
    d5 = 9 { param d5_p(crop) } [/corn 4, soy 5/] => [= {corn: 4, soy: 5}] { ; report d5 = sum(crop, d5_p(crop)); }
    d6 = 1 { set d6_t = } [{new-york}] "`\"new-york\"`" => [{"new-york"}] { ; report d6 = card(d6_t); }
    d7 = 1 { set d7_s(crop, other) = } [{corn.soy}] "`(corn, soy)`" => [{(corn, soy)}] { ; report d7 = d7_s("corn", "soy"); }
    d8 = 2 { param d8_p(crop, year) = } [{(2021, corn): 2}] "`(corn, 2021)`" => [{(corn, 2021): 2}] { ; report d8 = d8_p("corn", 2021); }
    d9 = 2 { param d9_p(crop) = } [{corn: second};] "`d9_p(…) = second;`" => [{}; d9_p("corn") = second;] { report d9 = d9_p("corn"); }
    d10 = 3 { } [d10_p(crop) = 1;] => [param d10_p(crop) = 1;] { report d10 = sum(crop, d10_p(crop)); }
    d11 = 3 { } [d11_t = 1..=3;] => [set d11_t = 1..=3;] { report d11 = card(d11_t); }
    d12 = 4 { } [size d12_n = 4;] => [let d12_n = 4;] { set d12_t = 1..=d12_n; report d12 = card(d12_t); }
    d13 = 4 { } [param d13_n = 4;] => [let d13_n = 4;] { set d13_t = 1..=d13_n; report d13 = card(d13_t); }
    d14 = 3 { set d14_t = 1..= } [weks] => [weeks] { ; report d14 = card(d14_t); }
    d15 = 1 { set d15_s(crop) = } [grain(crop) - oil(crop)] => [grain(crop) and not oil(crop)] { ; report d15 = card(d15_s); }
    d16 = 2 { } [set d16_s(crop)$grain(crop);] => [set d16_s(crop) = grain(crop);] { report d16 = card(d16_s); }
    d17 = 3 { } [alias (crop, d17_i);] => [alias crop: d17_i;] { report d17 = sum(d17_i, 1); }
    d18 = 5 { } [scalar] => [param] { d18_p = 5; report d18 = d18_p; }
    d19 = 2 { param d19_p } [: usize] => [integer] { = 2; report d19 = d19_p; }
    d20 = 1 { set d20_t = } [5..5] "`..=`" => [5..=5] { ; report d20 = card(d20_t); }
    d21 = 4 { } [param d21_p(crop) = d21_p(crop) + 1;] "change it in a step" => [param d21_p(crop) = price(crop); d21_p(crop) = d21_p(crop) + 1;] { report d21 = d21_p("corn"); }
    d22 = 16 { } [param k22(year) = first(year) + y22(year - 1); param y22(year) = 2 * k22(year);] "`for … { k22(…) = …; y22(…) = …; }`"
        => [param k22(year) default 0; param y22(year) default 0; for year { k22(year) = first(year) + y22(year - 1); y22(year) = 2 * k22(year); }]
        { report d22 = k22(2024); }
    d23 = 6 { } [param d23_p = 2 * d23_q; param d23_q = 3;] "move its declaration above" => [param d23_q = 3; param d23_p = 2 * d23_q;] { report d23 = d23_p; }
    d24 = 2 { param d24_p = 1; } [var d24 >= d24_p, <= d24_p; d24_p = 2;] "move the step above `d24`" => [d24_p = 2; var d24 >= d24_p, <= d24_p;] { }
    d25 = 5 { param d25_p = 0; } [loop(year, d25_p = d25_p + 1);] "`for t { … }`" => [for year { d25_p = d25_p + 1; }] { report d25 = d25_p; }
    d26 = 0 { set d26_s(crop) = {corn}; } [for d26_s { d26_s(d26_s) = 0; }] "`$d26_s(…)`" => [for crop$d26_s(crop) { d26_s(crop) = 0; }] { report d26 = card(d26_s); }
    d27 = 2 { set d27_t = } [{1.5, b}] "`\"1.5\"`" => [{"1.5", b}] { ; report d27 = card(d27_t); }
    d28 = 0 { param d28_p(crop, year) = table } [{ 2020 2021; corn: 1; }] "`_`" => [{ 2020 2021; corn: 1 _; }] { ; report d28 = d28_p("corn", 2021); }
    d29 = 4 { } [param d29_p default 1 = 2 * second;] "keep only `default`" => [param d29_p default 2 * second;] { report d29 = d29_p; }
    d30 = 12 { set d30_t = } [1..12] "`..=`" => [1..=12] { ; report d30 = card(d30_t); }
    d31 = 6 { param d31_p = 0; } [for crop, grain { d31_p = d31_p + 1; }] "`for (i, j) { … }`" => [for (crop, grain) { d31_p = d31_p + 1; }] { report d31 = d31_p; }
}
