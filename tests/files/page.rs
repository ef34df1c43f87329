use std::fs;
use std::process::Command;

use crate::model::{clean, transport};

const HOSTILE: &str = "</script><script>document.title='run'</script>";

fn page(data: &transport::Data) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    data.solve()
        .map_or_else(|error| error.write(&path), |solution| solution.write(&path))
        .unwrap();
    fs::read_to_string(path).unwrap()
}

fn large() -> transport::Data {
    let plants = (1..120)
        .map(|n| format!("plant {n}"))
        .chain([HOSTILE.to_owned()]);
    let mut data = transport::Data::new(transport::Sets {
        plant: plants.collect(),
        market: ["miami"].into(),
    })
    .unwrap();
    data.supply.fill(|plant| plant.index() as f64 + 1.0);
    data.distance.fill(|_| 1.0);
    data.demand["miami"] = 7260.0;
    data
}

#[test]
fn the_page_is_whole_and_self_contained() {
    let page = page(&clean());
    for part in [
        "Ship one good at least cost.",
        "optimal",
        "7425 [usd]",
        "Tons sent.",
        "marginal [usd/ton]",
        "Binding rows",
        "available(chicago)",
        "Right-hand sides",
        "<svg",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(
        !page.contains("src=")
            && !page.contains("<link")
            && !crate::page::page(&large()).contains(HOSTILE)
    );
}

#[test]
fn an_infeasible_model_has_a_page_too() {
    let mut data = clean();
    data.demand["miami"] = 1000.0;
    let page = page(&data);
    assert!(page.contains("infeasible") && page.contains("required(miami)"));
}

#[test]
#[ignore = "needs chromium"]
fn tables_sort_search_and_page_in_a_browser() {
    let user = r#"<script>
        const box = [...document.querySelectorAll(".table")].find((box) => box.querySelector("th:last-child").textContent.startsWith("value"));
        const seen = [], look = () => seen.push(box.querySelector("tbody td").textContent.slice(0, 9) + " " + box.querySelector(".tools span").textContent);
        look();
        box.querySelectorAll("button")[1].click(); look();
        box.querySelector("th:last-child").click(); box.querySelector("th:last-child").click(); look();
        const search = box.querySelector("input"); search.value = "PLANT 77"; search.dispatchEvent(new Event("input")); look();
        document.body.textContent = document.title + ": " + seen.join("; ");
    </script>"#;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    fs::write(&path, page(&large()) + user).unwrap();
    let mut browser = Command::new("chromium");
    browser.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--dump-dom",
    ]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&fs::metadata(&path).unwrap()) == 0 {
        // Chromium does not start as root with its sandbox.
        browser.arg("--no-sandbox");
    }
    let output = browser
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .arg(&path)
        .output()
        .expect("chromium is on the PATH");
    let shown = String::from_utf8_lossy(&output.stdout);
    assert!(shown.contains("transport: plant 1 1 to 50 of 120; plant 51 51 to 100 of 120; &lt;/script&gt; 1 to 50 of 120; plant 77 1 to 1 of 1"), "{shown}");
}
