// The stated limits.

amp_core::model! {
    pub mod large;
    set i = {a};
    set long = 1..=3000000000;
    set listed = {1..=200000};
    param wide(i, i, i, i, i, i, i, i, i, i, i, i, i);
    param deep =
        ((((((((((((((((((((((((((((((((((((((((
        ((((((((((((((((((((((((((((((1))))))))))))))))))))))))))))))
        ))))))))))))))))))))))))))))))))))))))));
    param chained = 0 < (0 < (0 < (0 < 1 < 2) < 2) < 2) < 2;
    param many = sum((
        i0 in i, i1 in i, i2 in i, i3 in i, i4 in i, i5 in i, i6 in i,
        i7 in i, i8 in i, i9 in i, i10 in i, i11 in i, i12 in i, i13 in i,
        i14 in i, i15 in i, i16 in i, i17 in i, i18 in i, i19 in i, i20 in i,
        i21 in i, i22 in i, i23 in i, i24 in i, i25 in i, i26 in i, i27 in i,
        i28 in i, i29 in i, i30 in i, i31 in i, i32 in i, i33 in i, i34 in i,
        i35 in i, i36 in i, i37 in i, i38 in i, i39 in i, i40 in i,
    ), 1);
}

fn main() {}
