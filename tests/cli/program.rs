//! Running the program in a scratch folder.

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value as Json;

use crate::support::{Workshop, project};

pub struct Desk(tempfile::TempDir);

impl Desk {
    /// The folder has spaces and accents in its name, and copies of the examples.
    pub fn new() -> Self {
        let desk = Self(tempfile::Builder::new().prefix("fouilles d'été ").tempdir().unwrap());
        desk.copy_from("specs");
        desk
    }

    /// With copies of the awkward files in `samples` too.
    pub fn with_samples() -> Self {
        let desk = Self::new();
        desk.copy_from("tests/cli/samples");
        desk
    }

    fn copy_from(&self, folder: &str) {
        for entry in std::fs::read_dir(project(folder)).unwrap().flatten() {
            std::fs::copy(entry.path(), self.0.path().join(entry.file_name())).unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn save(&self, name: &str, shop: &Workshop) -> &Self {
        self.write(name, palimpsest::format::write(&shop.history))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.command(env!("CARGO_BIN_EXE_palimpsest"), arguments).output().unwrap()
    }

    /// The output and the warnings of a run that must succeed.
    #[track_caller]
    pub fn both(&self, arguments: &[&str]) -> [String; 2] {
        let Output { status, stdout, stderr } = self.run(arguments);
        let texts = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(status.success(), "{arguments:?}: {}", texts[1]);
        texts
    }

    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> String {
        let [output, _] = self.both(arguments);
        output
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Json {
        serde_json::from_str(&self.ok(&[arguments, &["--json"]].concat())).unwrap()
    }

    /// The whole report on a model, without its time.
    #[track_caller]
    pub fn eval(&self, arguments: &[&str]) -> Json {
        let mut report = self.json(&[&["eval", "--faces"], arguments].concat());
        assert!(report["evaluation_ms"].take().is_number() && report["valid"] == true);
        report
    }

    /// The report on a file with its faces, and the warnings.
    #[track_caller]
    pub fn import(&self, name: &str, options: &[&str]) -> (Json, String) {
        let [report, warnings] =
            self.both(&[&["eval", name, "--json", "--faces"], options].concat());
        let report: Json = serde_json::from_str(&report).unwrap();
        assert_eq!(report["valid"], true);
        (report, warnings)
    }

    #[track_caller]
    pub fn assert_refused(&self, arguments: &[&str], cause: &str) {
        let Output { status, stderr, .. } = self.run(arguments);
        let message = String::from_utf8_lossy(&stderr);
        assert!(
            matches!(status.code(), Some(1 | 2)) && message.contains(cause),
            "{arguments:?}: {status}, {message}"
        );
    }

    /// The output of another program, unless that is not installed. In CI it has to be.
    pub fn other(&self, program: &str, arguments: &[&str]) -> Option<String> {
        let Ok(output) = self.command(program, arguments).output() else {
            assert!(std::env::var_os("CI").is_none(), "{program} is not installed");
            eprintln!("skipped: {program} is not installed");
            return None;
        };
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        Some(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

/// Vertices, edges and faces.
pub fn cells(report: &Json) -> [u64; 3] {
    ["vertices", "edges", "faces"].map(|key| report[key].as_u64().unwrap())
}

/// One key of each item of a list.
pub fn column(list: &Json, key: &str) -> Json {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn without_a_display_it_names_the_commands_that_need_none() {
    let desk = Desk::new();
    desk.assert_refused(
        &[],
        if cfg!(feature = "gui") { "there is no display" } else { "without the `gui` feature" },
    );
    desk.assert_refused(&["house.json"], "eval, explain, events, export");
}

#[test]
fn a_lost_step_is_an_error_only_when_strict() {
    let desk = Desk::new();
    assert!(desk.ok(&["eval", "square-edited.json"]).contains("lost: its edge was made by step 2"));
    desk.assert_refused(&["eval", "square-edited.json", "--strict"], "1 step could not be applied");
    desk.ok(&["eval", "tower-edited.json", "--strict"]);
}

#[test]
fn large_rules_give_the_same_model_on_any_number_of_threads() {
    let (desk, mut shop, dart) = (Desk::new(), Workshop::cube(), [palimpsest::gmap::Dart::new(0)]);
    for rule in [
        "SubdivTri",
        "CatmullClark",
        "SubdivQuad",
        "CatmullClark",
        "SubdivQuad",
        "RotateObject",
        "DooSabin",
    ] {
        shop.add(rule, &dart, &[]);
    }
    desk.save("large.json", &shop);
    let [one, five] = ["1", "5"].map(|threads| {
        let mut export = desk.command(
            env!("CARGO_BIN_EXE_palimpsest"),
            &["export", "large.json", "-o", "large.off"],
        );
        assert!(export.env("RAYON_NUM_THREADS", threads).status().unwrap().success());
        desk.read("large.off")
    });
    assert!(one == five && one.starts_with("OFF\n18432 18434 0"), "{}", &one[..30]);
}
