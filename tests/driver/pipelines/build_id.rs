//! What the build id covers, tried on a small crate that has Kiln's build script and keys, and one more dependency.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Stands in for the rest of the driver, and for the hash function, which would take long to compile.
const FILES: [(&str, &str); 7] = [
    ("kiln/build.rs", include_str!("../../../build.rs")),
    ("kiln/src/build_id.rs", include_str!("../../../src/pipeline/build_id.rs")),
    ("kiln/src/lib.rs", "pub mod build_id; #[derive(Debug)] pub struct Key(pub [u8; 32]);"),
    (
        "kiln/Cargo.toml",
        r#"package = { name = "kiln", version = "1.0.0", edition = "2024" }
        dependencies = { blake3.path = "../blake3", compiler.path = "../compiler" }
        build-dependencies = { blake3.path = "../blake3" }"#,
    ),
    ("blake3/Cargo.toml", r#"package = { name = "blake3", version = "1.0.0", edition = "2024" }"#),
    (
        "blake3/src/lib.rs",
        "use std::hash::Hasher as _;
        #[derive(Default)] pub struct Hasher(std::hash::DefaultHasher);
        pub struct Hash([u8; 32]);
        impl Hash { pub fn as_bytes(&self) -> &[u8; 32] { &self.0 } }
        impl Hasher {
            pub fn new_derive_key(_: &str) -> Self { Self::default() }
            pub fn update(&mut self, bytes: &[u8]) -> &mut Self { self.0.write(bytes); self }
            pub fn finalize(&self) -> Hash { Hash(self.0.finish().to_le_bytes().repeat(4).try_into().unwrap()) }
        }",
    ),
    ("compiler/src/lib.rs", ""),
];

#[test]
fn as_a_dependency_the_id_follows_the_dependencies_in_use_and_not_kilns_lock() {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    FILES.into_iter().for_each(|(name, text)| write(name, text));
    write("program/src/main.rs", r#"fn main() { print!("{:?}", *kiln::build_id::BUILD_ID) }"#);
    write("program/Cargo.toml", "package = { name = 'program', edition = '2024' }\ndependencies.kiln.path = '../kiln'");

    let id = |compiler_version: &str, kilns_lock: &str| {
        write("compiler/Cargo.toml", &format!("package = {{ name = 'compiler', version = '{compiler_version}' }}"));
        write("kiln/Cargo.lock", kilns_lock);
        run(&root.path().join("program"))
    };
    let first = id("1.0.0", "# one");
    assert_eq!(id("1.0.0", "# another"), first);
    assert_ne!(id("1.0.1", "# one"), first);
}

fn run(package: &Path) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--target-dir", "target"]).current_dir(package).env_remove("CARGO_PRIMARY_PACKAGE");
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
