//! Writing a file loses nothing else, and a failure loses nothing at all.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value as Json, json};

use crate::program::Desk;

/// Every file of the folder with its bytes.
fn contents(desk: &Desk) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let paths = fs::read_dir(desk.path("")).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).ok())).collect()
}

fn material_file(desk: &Desk, name: &str) -> String {
    desk.read(name).lines().find_map(|line| line.strip_prefix("mtllib ")).unwrap().into()
}

#[test]
fn an_obj_export_replaces_no_material_file_but_its_own() {
    let desk = Desk::new();
    let export = |model, name| {
        desk.ok(&["export", model, "-o", name]);
        material_file(&desk, name)
    };
    desk.write("my_house.mtl", "newmtl precious\n");
    assert_eq!(export("tower.json", "my house.obj"), "my_house-2.mtl");
    assert_eq!(export("house.json", "my_house.obj"), "my_house-3.mtl");
    assert_eq!(desk.read("my_house.mtl"), "newmtl precious\n");
    assert!(desk.eval(&["my house.obj"]).to_string().contains("#0000ff"));

    assert_eq!([export("tower.json", "a.obj"), export("house.json", "a.obj")], ["a.mtl"; 2]);
    fs::rename(desk.path("a.obj"), desk.path("renamed.obj")).unwrap();
    assert_eq!(export("tower.json", "a.obj"), "a-2.mtl");
    let edited = desk.read("a-2.mtl") + "map_Kd stone.png\n";
    desk.write("a-2.mtl", &edited);
    assert_eq!((export("tower.json", "a.obj"), desk.read("a-2.mtl")), ("a-3.mtl".into(), edited));
}

#[test]
fn a_failed_export_changes_nothing() {
    let desk = Desk::new();
    desk.ok(&["export", "tower.json", "-o", "locked.obj"]);
    let mut permissions = fs::metadata(desk.path("locked.obj")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("locked.obj"), permissions).unwrap();
    fs::create_dir(desk.path("c-Square-chancel.obj")).unwrap();
    desk.write("c-With-a-sacristy.obj", "old");
    let before = contents(&desk);
    desk.assert_refused(&["export", "house.json", "-o", "locked.obj"], "it is read-only");
    desk.assert_refused(
        &["export", "chapel.json", "-o", "c.obj", "--all-hypotheses"],
        "not a plain file",
    );
    desk.assert_refused(
        &["export", "tower.json", "-o", &format!("{}.obj", "x".repeat(260))],
        "cannot be written",
    );
    assert_eq!(contents(&desk), before);
}

#[test]
fn every_hypothesis_gets_a_file_whatever_its_name() {
    let desk = Desk::new();
    let mut file: Json = serde_json::from_str(&desk.read("tower.json")).unwrap();
    let names = [
        "ok".into(),
        "x".repeat(300),
        "x".repeat(301),
        "塔".repeat(100),
        "a/b".into(),
        "A b".into(),
    ];
    file["hypotheses"] = names.iter().map(|name: &String| json!({"name": name})).collect();
    let written = desk.write("h.json", file.to_string()).ok(&[
        "export",
        "h.json",
        "-o",
        "h.obj",
        "--all-hypotheses",
    ]);
    let written: std::collections::BTreeSet<_> = written.lines().collect();
    assert!(written.len() == 6 && written.contains("h-A-b-2.obj"), "{written:?}");
    for name in written {
        assert!(desk.eval(&[name]).to_string().contains("#0000ff"), "{name}");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::CommandExt;

    use super::*;

    const STRANGER: u32 = 12345;

    /// Makes a file. Returns whether it could be given away, which only root may.
    fn make(desk: &Desk, name: &str, [owner, group]: [u32; 2], mode: u32) -> bool {
        desk.write(name, "old");
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(mode)).unwrap();
        chown(desk.path(name), Some(owner), Some(group)).is_ok()
    }

    fn identity(desk: &Desk, name: &str) -> [u32; 3] {
        let file = fs::metadata(desk.path(name)).unwrap();
        [file.uid(), file.gid(), file.mode()]
    }

    #[test]
    fn a_file_keeps_its_owner_group_mode_and_other_names() {
        let desk = Desk::new();
        make(&desk, "own.json", [STRANGER, STRANGER + 1], 0o640);
        let before = identity(&desk, "own.json");
        desk.write("first.json", "x".repeat(100_000));
        fs::hard_link(desk.path("first.json"), desk.path("second.json")).unwrap();
        symlink("not-yet.json", desk.path("link.json")).unwrap();
        for name in ["own.json", "first.json", "link.json"] {
            desk.ok(&["export", "tower.json", "-o", name]);
        }
        assert_eq!(identity(&desk, "own.json"), before);
        assert_eq!(
            [desk.read("second.json"), desk.read("not-yet.json")],
            [(); 2].map(|()| desk.read("own.json"))
        );
    }

    #[test]
    fn someone_elses_file_is_written_only_if_the_user_may_and_stays_theirs() {
        let desk = Desk::new();
        if !make(&desk, "shared.json", [STRANGER + 1, STRANGER], 0o664) {
            return eprintln!("skipped: only root can act as two users");
        }
        make(&desk, "theirs.json", [STRANGER + 1, STRANGER], 0o644);
        fs::set_permissions(desk.path(""), fs::Permissions::from_mode(0o777)).unwrap();
        // The build folder may be closed to other users.
        fs::copy(env!("CARGO_BIN_EXE_palimpsest"), desk.path("program")).unwrap();
        let export = |name| {
            let mut command = desk.command(
                desk.path("program").to_str().unwrap(),
                &["export", "tower.json", "-o", name],
            );
            command.uid(STRANGER).gid(STRANGER).output().unwrap().status.success()
        };
        assert!(!export("theirs.json") && desk.read("theirs.json") == "old");
        assert!(export("shared.json") && desk.read("shared.json").contains("palimpsest"));
        assert_eq!(identity(&desk, "shared.json"), [STRANGER + 1, STRANGER, 0o100664]);
    }
}
