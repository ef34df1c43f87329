// Wrong tables.

amp_core::model! {
    pub mod farm;
    set crop = {corn, soy};
    set month = {may, june};
    param ragged(crop, month) = table {
              may  june;
        corn:   1;
        soy:    1     2    3;
    };
    param turned(crop, month) = table {
              corn  soy;
        may:     1    2;
    };
    param flat(crop) = table {
              may  june;
        corn:   1     2;
    };
    param open_header(crop, month) = table {
              may  june
        corn:   1     2;
    };
    param open_row(crop, month) = table {
              may  june;
        corn:   1     2
        soy:    3     4;
    };
    param labels(crop, month) = table {
              may  jun;
        corn:   1    2;
        corn:   3    4;
    };
    param empty(crop, month) = table {};
}

fn main() {}
