//! What packets and swarms share: the state of rays that go together, and their visits to instances and triangles.
#![allow(unsafe_code)]

use super::layout::{Child, Instance, Kind, Leaf, Tree};
use super::query::Query;
use super::triangles::{Crossings, Shear};
use crate::abi::{MAX_LANES, lanes_of};
use crate::simd::{Row, Simd};

pub type Queries<'a> = [Option<&'a mut Query>; MAX_LANES];

/// Queries that differ in their rays alone.
pub struct Group<'a, 'b> {
    pub queries: &'a mut Queries<'b>,
    pub top: Tree<'a>,
    pub starts: Row,
    pub ends: Row,
    /// The lanes that still search.
    pub alive: u32,
    crossings: Crossings,
}

/// An instance that the rays of a group can hit.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub instance: &'a Instance,
    number: u32,
    pub tree: Tree<'a>,
}

impl<'a, 'b> Group<'a, 'b> {
    #[inline(always)]
    pub fn new(queries: &'a mut Queries<'b>, top: Tree<'a>, alive: u32) -> Self {
        Self { queries, top, starts: Row::default(), ends: Row::default(), alive, crossings: Crossings::default() }
    }

    /// The one in a leaf of the instance tree, which some lanes have met.
    #[inline(always)]
    pub fn target(&self, leaf: Child, lanes: u32) -> Option<Target<'a>> {
        let instance = self.top.instances().get(leaf.index())?;
        let query = self.queries[lanes_of(lanes).next()?].as_deref().filter(|it| it.sees(instance))?;
        // SAFETY: the instance is of the query's tree, and the result is used only while the queries are.
        let tree = unsafe { query.tree_of(instance) }.filter(|tree| tree.kind == Kind::Triangles)?;
        Some(Target { instance, number: leaf.index() as u32, tree })
    }

    /// Tests one ray against a leaf's triangles. Returns whether it crosses any.
    #[inline(always)]
    pub fn try_leaf<S: Simd>(&mut self, lane: usize, shear: &Shear, target: &Target<'_>, leaf: (Child, &Leaf)) -> bool {
        let Some(query) = &mut self.queries[lane] else { return false };
        let crossed =
            shear.test::<S>(leaf.1, leaf.0.count(), leaf.0.lanes(), query.open_interval(), &mut self.crossings);
        if crossed != 0 {
            let is_over = query.take_crossings(shear, &self.crossings, crossed, (target.instance, target.number), leaf);
            self.alive &= !(u32::from(is_over) << lane);
            self.ends[lane] = query.interval()[1].to_bits();
        }
        crossed != 0
    }
}
