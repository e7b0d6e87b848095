use std::time::{Duration, Instant};

use super::*;

#[test]
fn unsaved_work_is_offered_only_once_its_program_is_gone_and_until_it_is_saved() {
    let (folder, mut document) = (tempfile::tempdir().unwrap(), Document::cube());
    let (mut autosave, files) =
        (Autosave::new(folder.path()), || std::fs::read_dir(folder.path()).unwrap().flatten());
    document.on_face("Pyramid", TOP);
    let wait = autosave.follow(&mut document, Instant::now()).unwrap();
    autosave.follow(&mut document, Instant::now() + wait + Duration::from_millis(1));
    document.wait(|_| files().find(|file| file.path().extension().is_some_and(|it| it == "json")));
    assert!(Recovered::find(folder.path()).is_empty());
    drop(autosave);

    let mut autosave = Autosave::new(folder.path());
    let mut recovered = Recovered::find(folder.path())
        .remove(0)
        .open(document.blank(), Waker::new(|| {}), &mut autosave)
        .unwrap();
    assert_eq!(
        (recovered.map(), recovered.is_modified(), recovered.title.as_str()),
        (document.map(), true, "Test")
    );
    assert!(
        recovered.save(&folder.path().join("missing/work.json")).is_err()
            && recovered.is_modified()
    );
    recovered.save(&folder.path().join("work.txt")).unwrap();
    autosave.follow(&mut recovered, Instant::now());
    assert_eq!(files().map(|file| file.file_name()).collect::<Vec<_>>(), ["work.txt"]);
}
