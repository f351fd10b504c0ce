//! Holds the driver's imports to the map in `docs/architecture.md`. Test code may import anything.

mod sources;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use self::sources::{Import, Sources};

/// The crates through which a program calls the system.
const SYSTEM_CRATES: [&str; 3] = ["libc", "rustix", "windows_sys"];

/// Files of one folder that define one thing between them, and so may import each other.
const KNOTS: &[(&str, &[&str])] = &[
    // A handle's header holds its allocator, which makes handles.
    ("api", &["allocator", "handle"]),
    // Expressions are made by the builder, and hold it.
    ("ir", &["builder", "expr"]),
    // Operations name the labels and variables of their function.
    ("ir", &["function", "op"]),
    // Loaded code keeps a part of its binary, from which it compiles more code.
    ("pipeline", &["binary", "compile", "variants"]),
    // The methods of `Primitives`.
    ("raster::geometry", &["clip", "primitives", "small", "stipple"]),
    // Shaders trace rays, and traces run shaders.
    ("rays", &["call", "trace"]),
    // A value can be a pointer, which can lead to a variable or descriptor that holds values.
    ("shader::lower", &["descriptor", "pointer", "value", "variable"]),
];

fn driver() -> Sources {
    Sources::read(&crate::workspace().join("src"))
}

/// A module on the map.
struct Place {
    name: String,
    may_be_unsafe: bool,
}

/// From the top down, and from left to right within a row.
fn map() -> Vec<Place> {
    let page = fs::read_to_string(crate::workspace().join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| `src/` |")).skip(2);
    let mut places = Vec::new();
    for row in rows.take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let names = cells[1].split(", ").map(|name| name.trim_matches('`').to_owned());
        places.extend(names.map(|name| Place { name, may_be_unsafe: cells[3] != "no" }));
    }
    places
}

#[test]
fn imports_point_down_the_map() {
    let (driver, map) = (driver(), map());
    let height = |name: &str| {
        map.iter().position(|place| place.name == name).unwrap_or_else(|| panic!("`{name}` is not on the map"))
    };
    let upward = driver.imports().filter(|import| height(&import.to[0]) < height(&import.from[0]));
    let upward: Vec<_> = upward.map(|import| import.to_string()).collect();
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn unsafe_code_and_the_system_are_where_the_map_says() {
    let (driver, map) = (driver(), map());
    for (path, module) in driver.modules.iter().filter(|(path, _)| !path.is_empty()) {
        let may_be_unsafe = map.iter().any(|place| place.name == path[0] && place.may_be_unsafe);
        assert!(may_be_unsafe || !module.words.contains("unsafe"), "{} has unsafe code", path.join("::"));
        let calls_system = SYSTEM_CRATES.iter().any(|&name| module.words.contains(name));
        assert!(path[0] == "os" || !calls_system, "{} calls the system, which is the job of `os`", path.join("::"));
    }
}

/// Among the files and folders of one folder. Its `mod.rs` is left out: that joins them, and holds what they share.
#[test]
fn no_files_import_each_other_in_a_ring() {
    let in_rings = imports_in_rings(&driver());
    assert!(in_rings.is_empty(), "{in_rings:#?}");
}

/// The two files or folders, side by side in one folder, between which the import goes.
fn siblings(import: Import<'_>) -> Option<(&[String], &[String])> {
    let depth = import.from.iter().zip(import.to).position(|(one, other)| one != other)?;
    Some((&import.from[..=depth], &import.to[..=depth]))
}

fn is_in_knot((from, to): (&[String], &[String])) -> bool {
    KNOTS.iter().any(|(folder, files)| {
        [from, to].iter().all(|path| files.iter().any(|file| path.join("::") == format!("{folder}::{file}")))
    })
}

fn imports_in_rings(sources: &Sources) -> Vec<String> {
    let mut neighbours = BTreeMap::<_, BTreeSet<_>>::new();
    for (from, to) in sources.imports().filter_map(siblings) {
        neighbours.entry(from).or_default().insert(to);
    }
    let leads_back = |(from, to)| {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![to]);
        while let Some(module) = pending.pop() {
            pending.extend(neighbours.get(module).into_iter().flatten().filter(|&&next| reached.insert(next)));
        }
        reached.contains(from)
    };
    let is_in_ring = |pair| leads_back(pair) && !is_in_knot(pair);
    let in_rings = sources.imports().filter(|&import| siblings(import).is_some_and(is_in_ring));
    in_rings.map(|import| import.to_string()).collect()
}

#[test]
fn a_ring_is_found_behind_a_re_export_but_not_in_tests() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("top")).unwrap();
    for (name, text) in [
        ("lib.rs", "mod top;"),
        ("top/mod.rs", "mod a; mod b; mod c; pub use a::{A as First, Other};"),
        ("top/a.rs", "use super::{b::B, c::C};"),
        ("top/b.rs", "fn f() { println!(\"{}\", crate::top::First::new()) }"),
        ("top/c.rs", "#[test] fn t() { super::a::A; } // super::a"),
    ] {
        fs::write(root.path().join(name), text).unwrap();
    }
    let expected = ["top::a imports top::b::B", "top::b imports top::First::new"];
    assert_eq!(imports_in_rings(&Sources::read(root.path())), expected);
}
