//! Every way in which the planner can run a loop gives what naive evaluation gives.
//!
//! `agrees!` declares the data. Sets are named after their dimensions (`ab`, `abc`; `sa` is a subset
//! of `a`), as are parameters with default 0 (`zab`). `one` has default 1 and `given` has none.

/// Sizes at which tables over `(a, b)`, and those over `(a, b, c)`, can be sparse.
const WIDE: [i32; 3] = [65, 64, 1];
const CUBE: [i32; 3] = [17, 16, 16];

agrees! { tuple_sets, [[9, 8, 7]],
    var x(a, b); var y(a, b, c); var v(a); var w(c, a);
    minimize cost.. sum(abc(i, j, k), y(i, j, k) + 2 * w(k, i)) + sum(ab(i, j), zab(i, j) + x(i, j));
    none_bound.. sum(abc(i, j, k), y(i, j, k)) <= 1;
    by_i(i).. sum(abc(i, j, k), y(i, j, k)) <= 1;
    by_j(j).. sum(abc(i, j, k), y(i, j, k)) >= 1;
    by_k(k).. sum((j, i)$abc(i, j, k), y(i, j, k)) == 1;
    by_ij(i, j).. sum(abc(i, j, k), w(k, i)) <= 1;
    by_ki(k, i).. sum(j$abc(i, j, k), x(i, j)) <= 1;
    by_jk(j, k).. sum(i, v(i)$abc(i, j, k)) <= 1;
    all_bound(i, j, k).. y(i, j, k)$abc(i, j, k) <= abc(i, j, k);
    projected(k).. sum(abc(i, j, k), v(i)) <= sum(abc(i, j, k), 1);
    transposed.. sum(abc(i, j, k), w(k, i)) <= 1;
    head(abc(i, j, k), t)$(ord(t) < 3).. y(i, j, k) <= val(t);
    head_transposed(k, i, j)$abc(i, j, k).. y(i, j, k) <= 1;
    diagonal.. sum(i$aa(i, i), v(i)) <= 1;
    labelled.. sum(i$at(i, 5), v(i)) <= 1;
    as_factor(j).. sum(i, ab(i, j) * v(i)) <= 1;
    negated(i).. sum(j$(not ab(i, j)), x(i, j)) <= 1;
    flow(i).. sum(aa(i, i2), v(i2)) - sum(aa(i2, i), v(i2)) == za(i);
}

agrees! { sparse_pairs, [WIDE],
    var x(a, b); var v(a); var y(b);
    maximize gain.. sum((i, j), zab(i, j) * x(i, j)) - sum((j, i)$given(i, j), given(i, j) * v(i));
    condition(i).. sum(j$zab(i, j), x(i, j)) <= 1;
    condition_across(j).. sum(i$given(i, j), given(i, j) * x(i, j)) <= 1;
    default_one(i).. sum(j$one(i, j), y(j)) + sum(j, one(i, j) * x(i, j)) <= 1;
    factor(j).. sum(i, zab(i, j) * v(i)) <= sum(i, zab(i, j));
    factors(i).. sum(j, -za(i) * zab(i, j) * y(j) / 2) <= 1;
    wrapped(i).. sum(j, abs(zab(i, j)) * y(j) + zab(i, j) ^ 2 * x(i, j)) <= 1;
    not_a_factor(i).. sum(j, (zab(i, j) + 1) * y(j) + zab(i, j) ^ 0 * x(i, j)) <= 1;
    above(i).. sum(j$(zab(i, j) > 0), y(j)) + sum(j$(-1 >= zab(i, j)), x(i, j)) <= 1;
    true_at_zero(j).. sum(i$(zab(i, j) >= 0), v(i)) + sum(i$(zab(i, j) != 2), x(i, j)) <= 1;
    equal(j).. sum(i$(zab(i, j) == 2), v(i)) + sum(i$(zab(i, j) == 0), x(i, j)) <= 1;
    head(j, i)$zab(i, j).. x(i, j) <= zab(i, j);
    head_compared(i, j)$(zab(i, j) < 0).. x(i, j) >= zab(i, j);
}

agrees! { sparse_triples, [CUBE],
    var x(a, b); var v(a); var w(c);
    all.. sum((k, j, i), zabc(i, j, k) * x(i, j)) <= 1;
    by_i(i).. sum((j, k), zabc(i, j, k) * w(k)) <= 1;
    by_j(j).. sum((k, i)$zabc(i, j, k), v(i)) <= 1;
    by_k(k).. sum((i, j)$(zabc(i, j, k) > 1), x(i, j)) <= sum((i, j), sqr(zabc(i, j, k)));
    by_ki(k, i).. sum(j, zabc(i, j, k) * zbc(j, k) * x(i, j)) <= 1;
    lagged(j).. sum((i, k), zabc(i - 1, j ++ 1, k -- 2) * v(i)) <= 1;
    divided(i).. sum((j, k), (zabc(i, j, k) / 4 * w(k))$zab(i, j)) <= 1;
}

agrees! { variable_domains, [[9, 8, 7]],
    var x(i, j)$ab(i, j) >= za(i) - 3, <= 3 + abs(zab(i, j));
    var y(k, i, j)$(abc(i, j, k) and zab(i, j) >= 0) >= 0;
    var z(i, j)$given(i, j) <= given(i, j);
    var s(sa, t)$(ord(t) > ord(sa));
    var chain(ab(i, j), bc(j, k));
    var either(i, j)$(ab(i, j) or ab2(i, j));
    x.lo(i, j)$ab2(i, j) = -7;
    x.up(sa, j) = 9;
    x.fx(i, j)$(zab(i, j) > 1) = zab(i, j);
    s.lo(sa, 5) = za(sa);
    minimize cost.. sum((i, j), zab(i, j) * x(i, j) + z(i, j)) + sum((j, i, k), y(k, i, j)) - 4;
    out(i).. sum(j, x(i, j)) <= 1;
    into(j).. sum(i, x(i, j) - 2 * z(i, j) + either(i, j)) <= 1;
    restated(j).. sum(i$ab(i, j), x(i, j)) + sum(i$given(i, j), z(i, j)) <= 1;
    narrowed(j).. sum(i$ab2(i, j), x(i, j)) + sum(ab(i, j), either(i, j)) <= 1;
    with_constant(j).. sum(i$ab(i, j), x(i, j) + 1) <= 1;
    weighted(i).. sum((j, k), zabc(i, j, k) * y(k, i, j) + zbc(j, k) * x(i, j)) <= 1;
    outside(i, j).. x(i, j) + z(i, j) <= 1;
    on_subset(t).. sum(sa, s(sa, t) - s(sa, t - 1)) + sum(i$sa(i), s(i, t + 1)) <= 1;
    linked(k).. sum((j, i), chain(i, j, k)) <= 1;
    lagged(j).. sum(i, za(i) * x(i - 1, j) + x(i ++ 1, j - 1)) <= 1;
    lagged_and_restated(j).. sum(i$ab(i - 1, j), x(i - 1, j)) + sum(i$ab(i, j), x(i + 1, j)) <= 1;
}

agrees! { joins, [[8, 7, 6]],
    var x(i, j, k)$(ab(i, j) and bc(j, k)); var v(a); var w(c);
    forward(i).. sum((ab(i, j), bc(j, k)), x(i, j, k)) >= 0;
    backward(i).. sum((k, j)$(bc(j, k) and ab(i, j)), x(i, j, k)) >= 0;
    nested(k).. sum(bc(j, k), sum(ab(i, j), za(i) * x(i, j, k))) >= 0;
    four(i).. sum((aa(i, i2), ab(i2, j), bc(j, k))$abc(i, j, k), w(k)) >= 0;
    four_permuted(i).. sum((k, j, i2)$(abc(i, j, k) and bc(j, k) and aa(i, i2) and ab(i2, j)), w(k)) >= 0;
    triangle.. sum((aa(i, i2), aa(i2, i3))$aa(i3, i), v(i2)) >= 0;
    mixed(k).. sum((i, j)$(given(i, j) and zbc(j, k) > 0 and sa(i)), zab(i, j) * v(i)) >= 0;
    unconnected.. sum((aa(i, i2), bc(j, k)), v(i2) - w(k)) >= 0;
    union(j).. sum(i$(ab(i, j) or ab2(i, j) or zab(i, j)), v(i)) >= 0;
    both_ways(i).. sum(i2$(aa(i, i2) or aa(i2, i)), v(i2)) >= sum(j$(ab(i, j) or given(i, j)), 1);
    union_of_joins(i).. sum((j, k)$(ab(i, j) and bc(j, k) or abc(i, j, k)), w(k)) >= 0;
    uneven_union.. sum((i, j)$(sa(i) or ab(i, j)), v(i)) >= 0;
    two_unions(k).. sum((i, j)$((ab(i, j) or ab2(i, j)) and (bc(j, k) or sb(j))), v(i)) >= 0;
    undriven_union(j).. sum(i$(ab(i, j) or ord(i) == 2), v(i)) >= 0;
    union_head(i, j)$(ab(i, j) or ab2(i, j)).. v(i) >= ord(j);
}

agrees! { subsets_and_equalities, [[12, 9, 2]],
    var x(a, b); var v(a); var p(i, i2);
    over(sb).. sum(sa, ord(sa) * x(sa, sb)) <= card(sa) + ord(sb);
    local(j).. sum(n in sa$ab(n, j), ord(n) * v(n)) <= 1;
    factor.. sum((sa, sb), zab(sa, sb) * x(sa, sb)) <= 1;
    ends(sa).. v(sa)$first(sa) + 2 * v(sa)$last(sa) <= 1;
    same(i).. sum(i2$(i == i2), p(i, i2)) + sum(i2$(i2 != i), v(i2)) <= 1;
    diagonal.. sum((i, i2)$(i2 == i), za(i2) * p(i, i2)) <= 1;
    same_in_subset(i).. sum(sa$(sa == i), ord(sa) * v(sa)) <= 1;
    next(i).. sum(i2$(i2 == i + 1), v(i2)) + sum(i2$(i == i2 -- 2), p(i, i2)) <= 1;
    both_free.. sum((i, i2)$(i == i2 - 1), p(i, i2)) + sum((sa, i)$(i == sa ++ 1), p(sa, i)) <= 1;
    chained.. sum((i, i2, i3)$(i == i2 and i3 == i2 + 1 and aa(i, i3)), p(i3, i)) <= 1;
    label(i).. sum(t$(t == 5), zat(i, t) * v(i)) + sum(st$(st == 6), p(i, i)) <= 1;
    head(i, i2)$(i2 == i ++ 1).. p(i, i2) <= 1;
}

agrees! { windows, [[12, 9, 2]],
    var v(a); var p(i, i2); var s(t);
    pinned(i).. sum(i2$(ord(i) == ord(i2) + 1), v(i2)) <= 1;
    both_free.. sum((i, j)$(ord(j) == 2 * ord(i) - 1), ord(j) * v(i)) <= 1;
    fractional(i).. sum(i2$(2 * ord(i2) == ord(i)), v(i2)) + sum(i2$(3 * ord(i2) <= ord(i)), p(i, i2)) <= 1;
    rounded(i).. sum(i2$(49 * ord(i2) == 49 * ord(i)), v(i2)) + sum(i2$(0.1 * ord(i2) >= 0.1 * ord(i)), p(i, i2)) <= 1;
    before(i).. sum(i2$(ord(i2) < ord(i)), v(i2)) <= 1;
    band(i).. sum(i2$(ord(i2) > ord(i) - 3 and ord(i) + za(i) >= ord(i2)), v(i2)) <= 1;
    mirrored(i).. sum(i2$(card(a) - ord(i2) <= ord(i) and -ord(i2) > -5), v(i2)) <= 1;
    cancelled(i).. sum(i2$(ord(i2) - ord(i2) < za(i)), v(i2)) <= 1;
    curved(i).. sum(i2$(ord(i2) * ord(i2) <= ord(i) and ord(i2) != 2), v(i2)) <= 1;
    endless(i).. sum(i2$(ord(i2) <= inf and ord(i2) > -1000000000000), v(i2)) <= 1;
    years(t).. sum(u$(val(u) >= val(t) - 2 and val(u) < 8), s(u)) <= 1;
    years_of_subset(t).. sum(st$(val(st) <= val(t) and ord(st) >= 2), s(st)) <= 1;
    in_subset(i).. sum(sa$(ord(sa) == ord(i)), v(sa)) <= 1;
    with_driver(i).. sum(i2$(aa(i, i2) and ord(i2) >= ord(i) and ord(i2) <= ord(i) + 2), v(i2)) <= 1;
    triangle(i, i2)$(ord(i) < ord(i2)).. p(i, i2) + p(i2, i) <= 1;
}

agrees! { lags, [[12, 9, 2]],
    var x(a, t); var v(a); var s(t);
    stock(i, t).. x(i, t) - x(i, t - 1) + 2 * x(i + 2, t) == zat(i, t + 1);
    cycle(i).. v(i -- 1) + 2 * v(i) + 4 * v(i ++ 8) == za(i ++ 1);
    default_off_the_end(i, j).. v(i) <= one(i - 1, j + 1);
    computed(i, t).. sum(k, x(i, t - (ord(k) - 1))) + s(t ++ (za(i))) + x(i + (za(i)), t) <= 1;
    summed(i).. sum(t, ord(t) * x(i, t -- 2)) <= 1;
    self_shifted.. sum(t, ord(t) * s(t + (5 - 2 * ord(t)))) <= 1;
    subset(st).. s(st - 1) + 2 * s(st ++ 1) + 4 * s(st + (ord(st))) <= 1;
    subset_summed(i).. sum(st, ord(st) * zat(i, st - 1) * x(i, st -- 1)) <= 1;
    driver(i).. sum(t$at(i, t - 1), s(t)) + sum(t$at(i + 1, t ++ 3), x(i, t)) <= 1;
    driver_on_subset(i).. sum(st$at(i, st + 1), s(st)) + sum(st$zat(i, st -- 1), x(i, st)) <= 1;
    driver_computed(i).. sum((t, k)$at(i, t - (ord(k))), s(t)) <= 1;
    driver_twice.. sum(i$aa(i, i + 1), v(i)) + sum((i, t)$sa(i - 1), x(i, t)) <= 1;
    factor(t).. sum(i, zat(i -- 1, t - 1) * v(i)) <= sum(i, zat(i + 1, t));
    head(i, t)$at(i -- 1, t + 2).. x(i, t) <= 1;
}

agrees! { repeats_and_inner_sums, [[12, 9, 5]],
    var x(a, b); var v(a); var total;
    minimize cost.. sum((i, j), zab(i, j) * v(i) - v(i)) + card(b) * sum(i, v(i)) + total + sum(i, za(i));
    cancelled(i).. v(i) + total - v(i) == total;
    both_sides(i).. 3 * v(i) + 2 <= sum(i2, v(i2)) - za(i) * (v(i) - 1);
    repeated(i).. sum(j, zab(i, j) * total + v(i)) >= 0;
    descending(i).. total + v(i) + sum(j, x(i, j)) >= 0;
    distributed(i).. -(2 * (v(i) - sum(j, (x(i, j) + 1) / 4)$za(i))) * 3 >= 0;
    between(i).. za(i) - 4 <= v(i) + za(i) + 1 <= 5 + sum(j, abs(zab(i, j)));
    hoisted(i).. sum(j, sum(k, zbc(j, k)) * x(i, j)) <= sum(j, sum(i2, za(i2)));
    hoisted_deep(i, j).. sum(k, sum(i2, zab(i2, j) * sum(j2, zab(i2, j2))) * v(i)) <= 2 ^ ord(j);
    hoisted_known(i).. sum(j$zab(i, j), sum(k, zab(i, j) * zbc(j, k)) * x(i, j)) <= 1;
    hoisted_subset(i, sb).. x(i, sb) <= sum(j$(ord(j) <= ord(sb)), ord(j));
    in_condition(i).. sum(j$(sum(k$bc(j, k), 1) > 1), x(i, j)) <= prod(j$ab(i, j), zab(i, j));
    extremes(i).. max(-9, smax(j, zab(i, j))) * v(i) <= min(9, smin(j$(ab(i, j) or ab2(i, j)), zab(i, j)));
    zeros_count(i).. v(i) <= prod(j, zab(i, j)) + min(9, smin(j, abs(zab(i, j))));
}

agrees! { computed_pairs, [WIDE],
    set both(i, j) = ab(i, j) and not ab2(i, j);
    set either(j, i) = ab(i, j) or zab(i, j) > 1;
    set busy(i) = sum(ab(i, j), 1) > 2;
    param scaled(i, j) = 2 * zab(i, j) * za(i);
    param added(j, i) = zab(i, j) - zab(i - 1, j ++ 1) + 3$ab(i, j);
    param shifted(i, j) = scaled(i, j) + 1;
    param guarded(i, j)$both(i, j) = one(i, j);
    param running(i, j) = running(i, j - 1) + zab(i, j);
    var v(a);
    sets(i).. sum(both(i, j), ord(j) * v(i)) <= sum(either(j, i), ord(j));
    factors(j).. sum(i, (scaled(i, j) + 8 * guarded(i, j)) * v(i)) <= sum(busy, shifted(busy, j));
    drivers(j).. sum(i$added(j, i), added(j, i) * v(i)) <= sum(i, running(i, j) * ord(i));
}

agrees! { computed_triples, [CUBE],
    set path(i, k) = sum((ab(i, j), bc(j, k)), 1);
    set kept(k, j, i) = abc(i, j, k) and zabc(i, j, k) >= 0;
    param product(i, k) = sum(j, zab(i, j) * zbc(j, k));
    param turned(k, i, j) = -zabc(i, j, k) * one(i, j) + zab(i, j) * zbc(j, k);
    param of_subset(sa, j, k) = zabc(sa, j, k) * ord(sa);
    var w(c);
    sets(i).. sum(path(i, k), product(i, k) * w(k)) <= sum(kept(k, j, i), ord(j));
    tables(i, j).. sum(k, turned(k, i, j) * w(k)) <= sum(k$sa(i), of_subset(i, j, k));
}

agrees! { reports, [WIDE, CUBE],
    var x(i, j)$ab(i, j) >= -5, <= zab(i, j);
    var v(a) >= 0, <= ord(a);
    maximize gain.. sum((i, j), (4 + za(i)) * x(i, j)) + sum(i, v(i));
    report sent(i) = sum(j, x.l(i, j));
    report value(j, i) = x.l(i, j) * x.m(i, j) - zab(i, j) * v.l(i - 1);
    report used(i, j, k) = zabc(i, j, k) * v.l(i);
    report carried(i, k) = sum(j$(x.l(i, j) > 0), zbc(j, k));
    report offset(i, j)$ab2(i, j) = x.l(i, j) + 1;
    report again = sum((i, j), value(j, i)) + sum(sa, sent(sa));
}

agrees! { steps_on_tables, [WIDE],
    param p(a, b) = 2 * zab(a, b);
    p(i, j)$ab(i, j) = p(i, j) + 1;
    p(i + 1, j) = p(i, j) - zab(i, j);
    p(sa, j) = zab(sa, j) * sum(aa(sa, i2), p(i2, j));
    param q(a, b) default 0;
    q(i, j) = zab(i, j) * za(i);
    q(i, j)$(ord(j) > 2) = sum(i2, aa(i, i2) * p(i2, j));
    q(ab2(i, j)) = 0;
    param turned(i, i2) = aa(i, i2) * ord(i);
    turned(i, i2) = turned(i2, i);
    turned(i, i) = 7;
    param filled(a, b) default 3 * zab(a, b);
    param flat(a, b) default n + 1;
    flat(ab(i, j)) = -flat(i, j);
    one(i, j)$(zab(i, j) > 0) = 5;
    param wide(a, *) default 0;
    wide(i, 1) = za(i);
    wide(i, t) = wide(i, 1) + zat(i, t);
    var x(a, b); var v(a);
    x.up(i, j) = za(i);
    za(i) = za(i) + wide(i, 4);
    by_i(i).. sum(j, p(i, j) * x(i, j) + q(i, j) * v(i)) <= za(i) + sum(t, val(t) * wide(i, t));
    by_j(j).. sum(i, filled(i, j) * x(i, j) + flat(i, j) * v(i)) <= sum(i$one(i, j), one(i, j));
    turn(i).. sum(i2, turned(i, i2) * v(i2)) <= 1;
}

agrees! { loops_and_sets, [[9, 8, 7]],
    param capital(a, t) default 0; param output(t) default 0; param total = 0;
    for t { output(t) = sum(i, capital(i, t)) + 1; capital(i, t + 1) = zat(i, t) + mod(output(t), 3); }
    for ab(i, j)$(total < 9) { total = total + abs(zab(i, j)); for bc(j, k) { total = total + ord(k); } }
    set reach(i, i2) = aa(i, i2);
    for i3 { reach(i, i2)$(reach(i, i3) and reach(i3, i2)) = 1; }
    set on(t);
    for u in st { on(u) = not on(u - 1 in t); }
    set left(i) = za(i) != 0;
    left(sa) = za(sa) > 0;
    left(i)$(ord(i) == 2) = 0;
    set both(i, j) = ab * ab2; set either(i, j) = ab + ab2; set only(i, j) = ab + both - ab2;
    set rest(i) = a - (sa + left);
    either(i, j) = either - both;
    set two(i, k) = any(j, ab(i, j) and bc(j, k));
    set full(i) = all(ab(i, j), zab(i, j) >= 0);
    var x(a, b); var v(a) >= za(a) - 9, <= 4; var y(t) <= 20;
    v.up(i)$(v.lo(i) < -9) = v.up(i) + 1;
    v.l(i) = v.lo(i + 1) + v.l(i);
    v.fx(rest) = v.l(rest) + v.up(rest - 1);
    for t { y.lo(t + 1) = y.up(t) - 30; y.up(t + 1) = y.up(t) - 1; }
    grown(t).. sum(i, capital(i, t) * v(i)) + y(t)$on(t) <= output(t) + total;
    reached(i).. sum(reach(i, i2), v(i2)) + sum(i2$(i2 < i), 2 * v(i2)) <= left(i) + 2 * full(i) + sum(two(i, k), 4);
    combined(j).. sum(both(i, j), x(i, j)) + sum(either(i, j), 2 * x(i, j)) + sum(only(i, j), v(i)) <= any(i, ab(i, j));
    ordered(sa).. sum(i$(i >= sa), v(i)) <= sum(i2 in sa$(i2 < sa), 1);
}

agrees! { names_choices_and_lags, [[9, 8, 7]],
    set r = 0..=n; set late(r) = 1..n + 1; set half = 2..2 * n;
    var x(i, j)$ab(i, j); var y(t); var s(r); var w(a, t); var h(half);
    s.fx(0) = n; s.up(n) = 7;
    let used(i) = sum(j, zab(i, j) * x(i, j)) + ord(i);
    let change(t)$(ord(t) > 1) = y(t) - y(t - 1) + val(t);
    let twice(i, t) = 2 * used(i) - change(t + 1) * za(i);
    let near(i, j) = ab(i, j) and zab(i, j) > 0;
    let kept(st) = y(st - 1 in st) + ord(st);
    minimize cost.. sum(sa, used(sa)) + change(5) + sum(st, kept(st) + change(st));
    inlined(i, t).. twice(i - 1, t) + used(i ++ 1) <= sum(j$near(i, j), 1);
    driven.. sum((i, t)$at(i, t), twice(i, t -- 1)) <= 1;
    chosen(i, t).. if at(i, t) { w(i, t) } else if za(i) > 0 { 2 * y(t) + 1 } else { y(t + 1) } <= if sa(i) { sign(za(i)) };
    factor(i).. sum(j, if zab(i, j) < 0 { 3 } else { zab(i, j) } * x(i, j)) <= round(za(i) / 3, 1);
    smooth(i).. y(3) <= tan(za(i)) + atan(za(i)) * tanh(za(i));
    opening(late).. s(late - 1 in r) - 2 * s(late - 1 in late) + s(late + 1) <= val(late);
    scanned(i).. sum(st$at(i, st + 1 in t), y(st)) + sum(st, zat(i, st - 2 in t) * w(i, st)) <= 1;
    window(r).. sum(half$(val(half) <= val(r) + 1), h(half)) <= sum(half$(half < n), 1);
    lead(i, t + 1)$at(i, t).. w(i, t + 1) - w(i, t) <= zat(i, t);
    lag(st - 1 in t).. y(st) <= ord(st);
    circle(t ++ 2, i).. w(i, t) <= val(t);
    worked_out(i, t + za(i)).. w(i, t) <= val(t);
}

agrees! { reports_in_steps, [WIDE],
    param rate = 2;
    var x(i, j)$ab(i, j) >= -9, <= zab(i, j);
    let sent(i) = sum(j, x(i, j)) * ord(i);
    let worth(i, j) = za(i) * x(i, j);
    maximize all_up.. sum(ab(i, j), x(i, j));
    report before(i) = rate * sent.l(i);
    rate = rate + 1;
    report sheet(a, b, *);
    sheet(i, j, 1) = rate * worth.l(i, j);
    sheet(i, j, 2)$x.l(i, j) = x.up(i, j) - x.lo(i, j);
    sheet(i, j, 1) = sheet(i, j, 2) * zab(i, j);
    for t { rate = rate + 1; }
    report running(a);
    for i { running(i) = running(i - 1) + before(i) + rate; }
}
