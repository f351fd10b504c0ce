//! The build id, which names the compiler. `build.rs` hashes its inputs.

use std::any::TypeId;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::LazyLock;

use super::Key;

pub static BUILD_ID: LazyLock<Key> = LazyLock::new(|| {
    let inputs = include_bytes!(concat!(env!("OUT_DIR"), "/build_id"));
    if cfg!(lock_is_hashed) {
        return Key(*inputs);
    }
    // Cargo gives the Rust compiler a hash of the versions and features of all that a crate depends on, and that is
    // part of the identity of the crate's types.
    let dependencies = BuildHasherDefault::<DefaultHasher>::new().hash_one(TypeId::of::<Key>());
    let mut hasher = blake3::Hasher::new_derive_key("Kiln build id as a dependency");
    Key(*hasher.update(inputs).update(&dependencies.to_le_bytes()).finalize().as_bytes())
});
