//! The report in a browser, and the nodes of glTF.

use serde_json::{Value as Json, json};

use crate::buildings::{block, hall, save_with, set_key};
use crate::program::{Desk, column};
use crate::support::Workshop;

/// The page as Chromium has built it.
fn in_browser(desk: &Desk, name: &str) -> Option<String> {
    let profile = format!("--user-data-dir={}", desk.path("profile").display());
    let page = desk.path(name).display().to_string();
    let offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ];
    // Chromium's sandbox does not start for root, as in CI.
    let options = ["--headless", "--no-sandbox", "--disable-gpu", &profile, "--dump-dom", &page];
    desk.other("chromium", &[&offline[..], &options].concat())
}

#[test]
fn a_report_holds_each_hypothesis_and_keeps_users_text_as_text() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    let markup = "</td></svg><b title=\"x\">bold</b> & more";
    desk.write(
        "hall.json",
        desk.read("hall.json").replace("\"Footing\"", &json!(markup).to_string()),
    );
    desk.write("hall.json", desk.read("hall.json").replace("\"Hall\"", &json!(markup).to_string()));
    set_key(&desk, "hall.json", "description", json!(markup));
    set_key(&desk, "hall.json", "hypotheses", json!([{"name": markup, "deleted": [4]}]));
    set_key(&desk, "hall.json", "views", json!([{"name": markup, "kind": "plan", "height": 1}]));
    desk.ok(&["report", "hall.json", "--title", markup, "-o", "hall.html"]);
    let written = desk.read("hall.html");
    assert!(!written.contains("src=") && !written.contains("url(") && !written.contains("<script"));
    for target in written.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(written.contains(&format!("id=\"{}\"", &target[1..])), "{target}");
    }
    assert!(written.contains("href=\"#hypothesis-1-step-1\""));
    desk.assert_refused(&["report", "hall.json", "-o", "hall.json"], "use the extension .html");

    let Some(page) = in_browser(&desk, "hall.html") else { return };
    assert!(!page.contains("\"x\">bold</b>"));
    assert!(page.contains("<h1 dir=\"auto\">&lt;/td&gt;&lt;/svg&gt;&lt;b title=\"x\"&gt;bold&lt;/b&gt; &amp; more</h1>"));
    // The view and three phases, and the view and one phase.
    assert_eq!([page.matches("<h2").count(), page.matches("<figure><svg").count()], [2, 6]);
    for cell in [
        "<td>41.50</td>",
        "<td>38.00</td>",
        "<td>35.00</td>",
        "1300 to 1499",
        ">conjectural<",
        "Pier (deleted)",
    ] {
        assert!(page.contains(cell), "{cell}");
    }
}

#[test]
fn gltf_has_a_named_node_for_each_object_with_what_is_known_of_it() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    for x in [0.0, 2.0, 4.0] {
        block(&mut shop, [x, 0.0, 0.0], [x + 1.0, 1.0, 1.0]);
    }
    let known = json!({"label": "Altar", "from": -300, "until": 80, "certainty": "inferred", "source": "Trench \"2\""});
    save_with(&desk, "site.json", &shop, &[json!({}), known]);
    desk.ok(&["export", "site.json", "-o", "site.glb"]);
    let bytes = std::fs::read(desk.path("site.glb")).unwrap();
    let scene: Json =
        serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap();
    assert_eq!(column(&scene["nodes"], "name"), json!(["site", "Box 1", "Altar", "Box 2"]));
    let altar = &scene["nodes"][2];
    let extras = json!({"step": 2, "from": -300, "until": 80, "certainty": "inferred", "source": "Trench \"2\""});
    assert_eq!(altar["extras"], extras);
    let index = |number: &Json| number.as_u64().unwrap() as usize;
    let positions =
        &scene["meshes"][index(&altar["mesh"])]["primitives"][0]["attributes"]["POSITION"];
    assert_eq!(scene["accessors"][index(positions)]["min"], json!([2.0, 0.0, 0.0]));
    let Some(info) = desk.other("assimp", &["info", "site.glb", "--raw"]) else { return };
    assert!(info.contains("Altar") && info.contains("Box 2"), "{info}");
}
