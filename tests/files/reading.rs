use std::fs;

use amp_core::Error;

use crate::model::{DISTANCE, SUPPLY, clean, contents, folder, transport::Data};

#[track_caller]
fn reads_as_clean(file: &str, bytes: &[u8]) {
    let data = Data::read(folder(&[(file, bytes)]).path())
        .unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(bytes)));
    assert_eq!(
        contents(&data),
        contents(&clean()),
        "{}",
        String::from_utf8_lossy(bytes)
    );
}

#[track_caller]
fn refused(files: &[(&str, &str)], words: &[&str]) {
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (*name, text.as_bytes()))
        .collect();
    let error = Data::read(folder(&files).path()).unwrap_err();
    assert!(
        matches!(error, Error::Load(_))
            && words.iter().all(|word| error.to_string().contains(word)),
        "{error}"
    );
}

fn long_distances(line: impl Fn(&str, &str, f64) -> String) -> String {
    let data = clean();
    data.distance
        .iter()
        .map(|((plant, market), miles)| {
            line(data.plant.label(plant), data.market.label(market), miles) + "\n"
        })
        .collect()
}

#[test]
fn open_sets_come_from_the_first_symbol_over_them() {
    let data = clean();
    assert_eq!(
        format!("{:?}", data.plant),
        r#"{"new york", "chicago", "são paulo"}"#
    );
    assert_eq!(
        (data.distance[("são paulo", "houston")], data.rate),
        (6.0, 5.0)
    );
    assert!((data.solve().unwrap().objective() - 7425.0).abs() < 1e-6);
}

#[test]
fn a_set_file_gives_the_order_with_or_without_a_heading() {
    for text in [
        "chicago\nnew york\nsão paulo",
        "Plants\nchicago\nnew york\nsão paulo\n",
        "Our plants in 2026\n\nname\nchicago\nnew york\nsão paulo\n",
    ] {
        let data = Data::read(folder(&[("plant.csv", text.as_bytes())]).path()).unwrap();
        assert_eq!(
            format!("{:?}", data.plant),
            r#"{"chicago", "new york", "são paulo"}"#,
            "{text}"
        );
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("{mark}{SUPPLY}").encode_utf16().flat_map(bytes))
    };
    let windows_1252: Vec<u8> = SUPPLY.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{SUPPLY}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        windows_1252,
    ] {
        reads_as_clean("supply.csv", &bytes);
    }
    for end in ["\r\n", "\r", "\n\n", ",,\r\n,,\r\n"] {
        reads_as_clean("supply.csv", SUPPLY.replace('\n', end).as_bytes());
    }
}

#[test]
fn long_form_is_found_however_it_is_laid_out() {
    for text in [
        "new york,100\nchicago,75\nsão paulo,90",
        "Factory,Tons\nnew york,100\nchicago,75\nsão paulo,90",
        "SUPPLY,Plant\n100,new york\n75,chicago\n90,são paulo",
        "plant;supply\nnew york;100,0\nchicago;75,00\nsão paulo;90",
        "sep=;\nplant;supply\nnew york;100\nchicago;75\nsão paulo;90",
        "plant\tsupply (tons)\n new york \t 100\nchicago\t75\nsão paulo\t9e1",
        "Supply by plant\nExported 2026-03-01, by the planning office\n\nplant,supply\n\"new york\",\"100\"\n\nchicago,75\nsão paulo,90",
        "# tons\n,plant,value,note\n0,new york,100,old\n1,chicago,75,\n2,são paulo,90,new",
        "new york,chicago,são paulo\n100,75,90",
    ] {
        reads_as_clean("supply.csv", text.as_bytes());
    }
    reads_as_clean(
        "distance.csv",
        long_distances(|plant, market, miles| format!("{plant},{market},{miles}")).as_bytes(),
    );
    reads_as_clean(
        "distance.csv",
        format!(
            "from,to,miles\n{}",
            long_distances(|plant, market, miles| format!("{plant},{market},{miles}"))
        )
        .as_bytes(),
    );
    reads_as_clean(
        "distance.csv",
        format!(
            "Miles,MARKET,Plant\n{}",
            long_distances(|plant, market, miles| format!("{miles},{market},{plant}"))
        )
        .as_bytes(),
    );
    reads_as_clean(
        "distance.csv",
        format!(
            "market,works,miles\n{}",
            long_distances(|plant, market, miles| format!("{market},{plant},{miles}"))
        )
        .as_bytes(),
    );
}

#[test]
fn a_grid_may_be_either_way_round() {
    for corner in ["", "from / to", "distance", "Distances in miles\n\n"] {
        reads_as_clean(
            "distance.csv",
            DISTANCE.replacen("plant", corner, 1).as_bytes(),
        );
        reads_as_clean("distance.csv", format!("{corner},chicago,new york,são paulo\nmiami,9,3,17\nhouston,11,7,6\nminneapolis,3,6,13\nportland,13,23,7").as_bytes());
    }
    for text in [
        "PLANT,MIAMI,Houston,minneapolis,portland,remark\nnew york,3,7,6,23,checked\nchicago,9,11,3,13,\nsão paulo,17,6,13,7,new",
        "portland,minneapolis,houston,miami,plant\n23,6,7,3,new york\n13,3,11,9,chicago\n7,13,6,17,são paulo",
    ] {
        reads_as_clean("distance.csv", text.as_bytes());
    }
    reads_as_clean(
        "distance.csv",
        DISTANCE.replacen("plant,", "", 1).as_bytes(),
    );
}

#[test]
fn integer_labels_do_not_hide_the_form() {
    amp_core::model! {
        mod plan;
        set crop;
        set year;
        param area(crop, year);
        report total = sum((crop, year), area(crop, year));
    }
    for text in [
        "crop,2020,2021\ncorn,1,2\nsoy,3,4",
        ",2020,2021\ncorn,1,2\nsoy,3,4",
        "year,corn,soy\n2020,1,3\n2021,2,4",
        "corn,2020,1\ncorn,2021,2\nsoy,2020,3\nsoy,2021,4",
        "plant,season,acres\ncorn,2020,1\ncorn,2021,2\nsoy,2020,3\nsoy,2021,4",
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("area.csv"), text).unwrap();
        let data = plan::Data::read(folder.path()).unwrap();
        assert_eq!(
            format!("{:?}", data.area),
            r#"{"corn, 2020": 1.0, "corn, 2021": 2.0, "soy, 2020": 3.0, "soy, 2021": 4.0}"#,
            "{text}"
        );
    }
}

#[test]
fn thousands_and_decimals_are_told_apart_or_refused() {
    let supply = |text: &str| {
        Data::read(folder(&[("supply.csv", text.as_bytes())]).path())
            .map(|data| Vec::from_iter(data.supply.iter().map(|(_, tons)| tons)))
    };
    assert_eq!(
        supply("new york,\"1,200\"\nchicago,1.250\nsão paulo,\"12,000.5\"").unwrap(),
        [1200.0, 1.25, 12000.5]
    );
    assert_eq!(
        supply("new york;1.200\nchicago;1,25\nsão paulo;12 000,5").unwrap(),
        [1200.0, 1.25, 12000.5]
    );
    refused(
        &[("supply.csv", "new york;1.200\nchicago;75\nsão paulo;90")],
        &["row 1, column 2", "`1.200` is ambiguous"],
    );
    refused(
        &[("supply.csv", "new york\t1,200\nchicago\t75\nsão paulo\t90")],
        &["`1,200` is ambiguous"],
    );
    refused(
        &[("supply.csv", "new york;1,5\nchicago;7.5\nsão paulo;90")],
        &["row 2", "another decimal mark"],
    );
    refused(
        &[(
            "supply.csv",
            "plant,supply\nnew york,1,200\nchicago,75\nsão paulo,90",
        )],
        &["row 2, column 3", "needs quotes"],
    );
}

#[test]
fn scalars_and_tuple_sets_are_read() {
    for text in ["2.5", "rate\n2.5\n", "rate,2.5", "value\r\n2,5", "rate;2,5"] {
        assert_eq!(
            Data::read(folder(&[("rate.csv", text.as_bytes())]).path())
                .unwrap()
                .rate,
            2.5,
            "{text}"
        );
    }
    for text in [
        "chicago,miami",
        "market,plant\nmiami,chicago",
        "from,to\nchicago,miami",
    ] {
        assert_eq!(
            format!(
                "{:?}",
                Data::read(folder(&[("Closed.CSV", text.as_bytes())]).path())
                    .unwrap()
                    .closed
            ),
            r#"{"chicago, miami"}"#,
            "{text}"
        );
    }
}

#[test]
fn all_mistakes_come_at_once_with_their_places() {
    refused(
        &[
            (
                "distance.csv",
                "plant,market,distance\n\nchicgo,miami,9\nchicago,miami,nine\nchicago,houston,1\nchicago,houston,2\n,miami,4",
            ),
            ("suply.csv", "a,1"),
            ("cost.csv", "a,b,1"),
        ],
        &[
            "6 mistakes",
            "distance.csv, row 3, column 1: `chicgo` is not in the set `plant`; did you mean `chicago`?",
            "row 4, column 3: `nine` is not a number",
            "row 6, column 3: distance(chicago, houston) is given twice, here and in row 5",
            "row 7, column 1",
            "`suply` matches no symbol",
            "did you mean `supply`?",
            "`cost` is worked out",
        ],
    );
    refused(&[("distance.csv", "")], &["distance.csv", "empty"]);
    // A first row that is wrong is not taken for a heading.
    refused(
        &[
            ("plant.csv", "new york\nchicago\nsão paulo"),
            ("supply.csv", "new yrok,100\nchicago,75"),
        ],
        &["row 1, column 1", "`new york`"],
    );
    refused(
        &[("supply.csv", "new york,1OO\nchicago,75\nsão paulo,90")],
        &["row 1, column 2", "`1OO`"],
    );
    refused(
        &[("distance.csv", &DISTANCE.replace("houston", "huston"))],
        &["row 1, column 3", "`houston`"],
    );
    refused(
        &[("plant.csv", "plant\nchicago\nchicago")],
        &["row 3", "given twice"],
    );
}

#[test]
fn a_blank_value_is_missing_and_not_zero() {
    let data =
        Data::read(folder(&[("distance.csv", DISTANCE.replace(",11,", ",,").as_bytes())]).path())
            .unwrap();
    assert!(
        data.build()
            .unwrap_err()
            .to_string()
            .contains("distance(chicago, houston) is missing")
    );
}

#[test]
fn one_table_loads_from_a_reader_or_stays_as_it_was() {
    let mut data = clean();
    assert!(data.supply.read("chicago,1\nboston,2".as_bytes()).is_err());
    assert_eq!(contents(&data), contents(&clean()));
    data.supply
        .read("plant,supply\nchicago,1".as_bytes())
        .unwrap();
    data.closed.read("chicago,miami".as_bytes()).unwrap();
    assert_eq!(
        (data.supply.len(), data.supply["chicago"], data.closed.len()),
        (1, 1.0, 1)
    );
}

#[test]
fn json_may_nest_list_or_name_its_entries() {
    let distance = long_distances(|plant, market, miles| {
        format!(r#"{{"market": "{market}", "value": {miles}, "plant": "{plant}"}},"#)
    });
    let text = format!(
        r#"{{"supply": {{"new york": 100, "chicago": "75", "são paulo": 90}}, "demand": [["miami", 30], ["houston", 75], ["minneapolis", 90], ["portland", 50]], "distance": [{}], "rate": 5}}"#,
        distance.trim_end().trim_end_matches(',')
    );
    assert_eq!(
        contents(&serde_json::from_str(&text).unwrap()),
        contents(&clean())
    );
    let error = |text: &str| serde_json::from_str::<Data>(text).unwrap_err().to_string();
    assert!(
        error(&text.replace(r#""chicago": "75""#, r#""chicago": 1, "chicago": 2"#))
            .contains("supply(chicago) is given twice")
    );
    assert!(
        error(&text.replace(r#""rate""#, r#""$format": "amp data 2", "rate""#))
            .contains("amp data 1")
    );
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = folder(&[]);
    fs::File::create(folder.path().join("supply.csv"))
        .unwrap()
        .set_len((1 << 30) + 1)
        .unwrap();
    assert!(
        Data::read(folder.path())
            .unwrap_err()
            .to_string()
            .contains("over 1 GiB")
    );
}

#[test]
fn mutated_tables_never_panic() {
    let (mut random, data) = (fastrand::Rng::with_seed(10), clean());
    let pieces = [
        ",", ";", "\t", "\n", "\"", "plant", "market", "value", "chicago", "miami", "1", "1,5",
        "# ", "", "é", "sep=",
    ];
    let mut accepted = 0;
    for round in 0..1800 {
        let mut text: Vec<String> = [DISTANCE, SUPPLY, "chicago,miami\n"][round % 3]
            .split_inclusive([',', '\n'])
            .map(String::from)
            .collect();
        for _ in 0..random.usize(1..6) {
            let (at, piece) = (
                random.usize(..=text.len()),
                pieces[random.usize(..pieces.len())].to_owned(),
            );
            text.splice(at..(at + random.usize(..4)).min(text.len()), [piece]);
        }
        let (text, mut data) = (text.concat(), data.clone());
        let results = [
            data.distance.read(text.as_bytes()),
            data.supply.read(text.as_bytes()),
            data.closed.read(text.as_bytes()),
        ];
        accepted += results.iter().flatten().count();
        if round % 10 == 0 {
            accepted += Data::read(
                folder(&[(
                    ["supply.csv", "plant.csv", "rate.csv"][random.usize(..3)],
                    text.as_bytes(),
                )])
                .path(),
            )
            .iter()
            .count();
        }
    }
    assert!((100..1800).contains(&accepted), "{accepted}");
}
