//! A structure as stored data. `docs/ray-tracing.md` gives the format.
#![allow(unsafe_code)]

use bytemuck::{Pod, Zeroable};

use super::layout::{Header, Instance, Kind, Tree, TreeMut, join_address, split_address};
use super::registry::Registry;
use crate::resource::Span;

const VERSION: [u8; 16] = *b"Kiln structure 1";

/// Vulkan fixes this much. The address of each instance's structure follows, then a checksum, then what it is of.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Preamble {
    driver: [u8; 16],
    version: [u8; 16],
    serialized_size: u64,
    size: u64,
    instances: u64,
}

fn total(size: u64, instances: u64) -> Option<u64> {
    instances.checked_mul(8)?.checked_add(size)?.checked_add((size_of::<Preamble>() + blake3::OUT_LEN) as u64)
}

pub fn serialized_size(tree: &Tree<'_>) -> u64 {
    tree.header.bytes().and_then(|size| total(size, tree.instances().len() as u64)).unwrap_or(0)
}

/// From the first bytes of a serialized structure. Every build on every platform reads the same version.
pub fn is_compatible(start: &[u8; 32]) -> bool {
    start[16..] == VERSION
}

/// # Safety
///
/// Nothing writes the structure meanwhile, and `target` has room for its serialized size.
pub unsafe fn serialize(structure: Span, target: u64, driver: [u8; 16]) {
    // SAFETY: the caller's promise.
    let bytes = unsafe { structure.bytes() };
    let Some((tree, size)) = Tree::new(bytes).and_then(|tree| Some((tree, tree.header.bytes()?))) else { return };
    let mut addresses = vec![0; tree.instances().len()];
    for instance in tree.instances() {
        addresses.get_mut(instance.index as usize).into_iter().for_each(|it| *it = join_address(instance.structure));
    }
    let preamble = Preamble {
        driver,
        version: VERSION,
        serialized_size: serialized_size(&tree),
        size,
        instances: addresses.len() as u64,
    };
    let (bytes, addresses) = (&bytes[..size as usize], bytemuck::cast_slice(&addresses));
    let checksum = blake3::hash(bytes);
    // SAFETY: the caller's promise.
    let mut rest = unsafe { Span::at(target, preamble.serialized_size).bytes_mut() };
    for part in [bytemuck::bytes_of(&preamble), addresses, checksum.as_bytes(), bytes] {
        rest.split_off_mut(..part.len()).into_iter().for_each(|place| place.copy_from_slice(part));
    }
}

/// On failure the target is a structure that no ray hits, and the error says why.
///
/// # Safety
///
/// Nothing else accesses the target meanwhile. `source` has a preamble, and if its three numbers agree with each other,
/// as many bytes as they say.
pub unsafe fn deserialize(source: u64, target: Span, registry: &Registry) -> Result<(), &'static str> {
    // SAFETY: the caller's promise.
    let (start, target) = unsafe { (Span::at(source, size_of::<Preamble>() as u64).bytes(), target.bytes_mut()) };
    TreeMut::create(target, Header::new(Kind::Boxes, 0, 0));
    let preamble: Preamble = bytemuck::try_pod_read_unaligned(start).map_err(|_| "its address is null")?;
    if preamble.version != VERSION {
        return Err("it is not of a version that this release reads");
    }
    if total(preamble.size, preamble.instances) != Some(preamble.serialized_size) || preamble.size > target.len() as u64
    {
        return Err("its sizes are wrong, or its target is too small");
    }
    // SAFETY: the caller's promise.
    let rest = unsafe { Span::at(source, preamble.serialized_size).skip(size_of::<Preamble>()).bytes() };
    let (names, rest) = rest.split_at(8 * preamble.instances as usize);
    let (checksum, bytes) = rest.split_at(blake3::OUT_LEN);
    if blake3::hash(bytes) != *checksum {
        return Err("its checksum is wrong");
    }
    target[..bytes.len()].copy_from_slice(bytes);
    let Some(tree) = TreeMut::open(&mut target[..bytes.len()]).filter(leads_only_down) else {
        TreeMut::create(target, Header::new(Kind::Boxes, 0, 0));
        return Err("it is not a tree");
    };
    if tree.kind == Kind::Instances {
        let (known, words) = (registry.names(), tree.header.primitives as usize * tree.kind.rows());
        for instance in bytemuck::cast_slice_mut::<_, Instance>(&mut tree.words[..words]) {
            let name = names.as_chunks().0.get(instance.index as usize).map_or(0, |&name| u64::from_le_bytes(name));
            instance.structure = split_address(known.address_of(name));
        }
    }
    Ok(())
}

/// Each node is reached at most once, and from an earlier one. So every walk ends.
fn leads_only_down(tree: &TreeMut<'_>) -> bool {
    let mut is_reached = vec![false; tree.nodes.len()];
    tree.nodes.iter().enumerate().all(|(index, node)| {
        let mut inner = node.children.iter().filter(|child| child.count() == 0);
        inner.all(|child| {
            child.index() > index && is_reached.get_mut(child.index()).is_some_and(|it| !std::mem::replace(it, true))
        })
    })
}
