use std::collections::BTreeMap;

use tempfile::TempDir;

use super::*;
use crate::{FORMAT, Stamp};

fn with_a_term(store: &Store) {
    store.write(|tx| tx.create_term("Autumn", &Stamp::now("Ada"))).unwrap();
}

fn names(store: &Store) -> Vec<String> {
    store.read(|tx| tx.terms()).unwrap().into_iter().map(|term| term.name).collect()
}

fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

fn later(migration: &'static str) -> Vec<&'static str> {
    [schema::MIGRATIONS, &[migration]].concat()
}

#[test]
fn every_earlier_format_is_copied_aside_and_migrated() {
    for format in 1..=FORMAT as usize {
        let folder = TempDir::new().unwrap();
        with_a_term(&Store::open_as(folder.path(), &schema::MIGRATIONS[..format]).unwrap());
        let store = Store::open_as(folder.path(), &later("ALTER TABLE term ADD colour TEXT")).unwrap();
        assert_eq!(names(&store), ["Autumn"]);
        store.write(|tx| tx.run("UPDATE term SET colour = 'red'", [])).unwrap();

        let restored = TempDir::new().unwrap();
        let copy = folder.path().join(format!("timeweave-format-{format}.db"));
        fs::copy(copy, restored.path().join(Store::FILE)).unwrap();
        assert_eq!(names(&Store::open(restored.path()).unwrap()), ["Autumn"]);
    }
}

#[test]
fn the_copy_of_an_earlier_migration_is_spared() {
    let folder = TempDir::new().unwrap();
    with_a_term(&Store::open(folder.path()).unwrap());
    let earlier = folder.path().join(format!("timeweave-format-{FORMAT}.db"));
    fs::write(&earlier, "last month's").unwrap();
    Store::open_as(folder.path(), &later("CREATE TABLE new (a)")).unwrap();
    assert_eq!(fs::read(earlier).unwrap(), b"last month's");
    assert!(folder.path().join(format!("timeweave-format-{FORMAT}-2.db")).exists());
}

#[test]
fn a_migration_that_fails_leaves_the_earlier_format() {
    let folder = TempDir::new().unwrap();
    with_a_term(&Store::open(folder.path()).unwrap());
    assert!(Store::open_as(folder.path(), &later("DELETE FROM term; nonsense")).is_err());
    assert_eq!(names(&Store::open(folder.path()).unwrap()), ["Autumn"]);
}

#[test]
fn a_newer_format_is_refused_untouched() {
    let folder = TempDir::new().unwrap();
    with_a_term(&Store::open_as(folder.path(), &later("CREATE TABLE new (a)")).unwrap());
    let before = files(folder.path());
    assert!(matches!(Store::open(folder.path()), Err(StoreError::Newer { format, .. }) if format == FORMAT + 1));
    assert_eq!(files(folder.path()), before);
}

#[test]
fn so_is_one_whose_migration_is_still_only_in_the_log() {
    let (folder, crashed) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    drop(Store::open(folder.path()).unwrap());
    let _running = Store::open_as(folder.path(), &later("CREATE TABLE new (a)")).unwrap();
    let kept = ["timeweave.db", "timeweave.db-wal"];
    kept.iter().for_each(|name| _ = fs::copy(folder.path().join(name), crashed.path().join(name)).unwrap());
    let read = || kept.map(|name| fs::read(crashed.path().join(name)).unwrap());
    let before = read();
    assert!(matches!(Store::open(crashed.path()), Err(StoreError::Newer { .. })));
    assert_eq!(read(), before);
}

#[test]
fn another_programs_file_is_refused_untouched() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join(Store::FILE);
    Connection::open(&path).unwrap().execute_batch("CREATE TABLE recipes (name)").unwrap();
    for bytes in [fs::read(&path).unwrap(), b"section,size\n".to_vec(), vec![7; 4096]] {
        fs::write(&path, bytes).unwrap();
        let before = files(folder.path());
        assert!(matches!(Store::open(folder.path()), Err(StoreError::Foreign(_))));
        assert_eq!(files(folder.path()), before);
    }
}

#[test]
fn a_write_that_fails_leaves_nothing() {
    let folder = TempDir::new().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let twice = |tx: &Transaction| (0..2).try_for_each(|_| tx.create_term("Autumn", &Stamp::now("Ada")).map(drop));
    assert!(store.write(twice).is_err());
    assert!(names(&store).is_empty());
}

#[test]
fn what_is_deleted_does_not_stay_in_the_file() {
    let folder = TempDir::new().unwrap();
    let has_the_name = || files(folder.path()).values().any(|bytes| String::from_utf8_lossy(bytes).contains("Zebedee"));
    let store = Store::open(folder.path()).unwrap();
    with_a_term(&store);
    store.write(|tx| tx.put(tx.terms()?[0].id, "file", "Zebedee,MATH 1\n".repeat(5000).as_bytes())).unwrap();
    drop(store);
    assert!(has_the_name());
    Store::open(folder.path()).unwrap().write(|tx| tx.run("DELETE FROM term", [])).unwrap();
    assert!(!has_the_name());
}

#[test]
fn a_version_from_before_generations_is_of_the_first_and_so_are_its_edits() {
    for format in [1, 2] {
        let (folder, stamp) = (TempDir::new().unwrap(), Stamp::now("Ada"));
        let old = Store::open_as(folder.path(), &schema::MIGRATIONS[..format]).unwrap();
        with_a_term(&old);
        old.write(|tx| tx.run("INSERT INTO version VALUES (1, 1, 1, x'', NULL, 0, 'files', 'Ada', 0, x'')", []))
            .unwrap();
        drop(old);
        let generations = Store::open(folder.path()).unwrap().write(|tx| {
            tx.add_edits(1, &[], &stamp, "edited")?;
            tx.add_sources_as(1, &tx.sources(1, 2)?.1, 2, true, &stamp, "upgraded")?;
            tx.add_edits(1, &[], &stamp, "edited again")?;
            tx.restore_version(1, 2, &stamp)?;
            (1..=5).map(|number| tx.generation(1, number)).collect::<Result<Vec<_>>>()
        });
        assert_eq!(generations.unwrap(), [1, 1, 2, 2, 1]);
    }
}

#[test]
fn a_deleted_term_is_erased_from_the_log_and_from_the_copy_of_a_migration_while_the_store_is_open() {
    for format in [1, 2] {
        let folder = TempDir::new().unwrap();
        let holds =
            |name: &str| files(folder.path()).values().filter(|it| String::from_utf8_lossy(it).contains(name)).count();
        let old = Store::open_as(folder.path(), &schema::MIGRATIONS[..format]).unwrap();
        with_a_term(&old);
        let spring = old.write(|tx| tx.create_term("Spring", &Stamp::now("Ada"))).unwrap().id;
        for number in 0..300 {
            let put = |tx: &Transaction, term, name| tx.put(term, "file", format!("{name} {number}").as_bytes());
            old.write(|tx| put(tx, 1, "Zebedee").and(put(tx, spring, "Quintilla"))).unwrap();
        }
        drop(old);
        fs::write(folder.path().join("timeweave-format-0.db"), "not a database").unwrap();
        let store = Store::open(folder.path()).unwrap();
        store.write(|tx| tx.put(1, "file", b"Zebedee")).unwrap();
        assert_eq!(holds("Zebedee"), 3);

        store.write(|tx| tx.delete_term(1)).unwrap();
        assert!(store.erase_deleted().unwrap());
        assert_eq!((holds("Zebedee"), holds("Quintilla")), (0, 2));
        assert_eq!(names(&store), ["Spring"]);
    }
}
