//! Acceleration structures: building them, and following rays through them.
//!
//! A structure is a tree of boxes with eight children to a node, so that one vector tests a ray against all of them.
//! [`layout`] says how it lies in the application's memory. A build has two steps: [`topology`] decides which primitive
//! goes where, by the splits of [`split`], and [`fit`] fills in vertices and boxes. An update is the second step alone.
//! A [`Query`] then walks one ray through an instance tree and the trees below it, and stops wherever a shader has a say.
//! Until a shader has a say, rays go as a [`group`]: neighbours in a [`packet`], and scattered ones in a [`swarm`].
//!
//! Nothing depends on the tier or on the number of workers: not the tree, nor the hits, nor their order.

mod bounds;
mod build;
mod fit;
mod group;
mod grouping;
mod input;
mod layout;
mod packet;
mod query;
mod ray;
mod registry;
mod routine;
mod serial;
mod sheaf;
mod split;
mod swarm;
mod topology;
mod triangles;
mod walk;

pub use build::{Build, Property, copy, size_for};
pub use input::{Geometry, Shape};
pub use layout::Kind;
pub use query::{Hit, HitKind, Query};
pub use registry::Registry;
pub use routine::{Item, Request, Which, best_routine, row};
pub use serial::{deserialize, is_compatible, serialize};
