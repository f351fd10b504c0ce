//! How a function's blocks and loops nest.

use super::{Function, Label, Op};

pub struct Region {
    /// The positions of the opening and closing instructions.
    pub start: usize,
    pub end: usize,
    pub parent: usize,
    pub is_loop: bool,
    /// The loops around its body, itself included.
    pub loop_depth: u32,
}

/// Regions in the order in which they open. The first is the whole function.
pub struct Regions {
    pub all: Vec<Region>,
    /// For each instruction, the region that it opens, closes or else lies in.
    of_inst: Vec<u32>,
    of_label: Vec<u32>,
}

impl Regions {
    pub const ROOT: usize = 0;

    pub fn new(function: &Function) -> Self {
        let root = Region { start: 0, end: function.insts.len(), parent: Self::ROOT, is_loop: false, loop_depth: 0 };
        let mut all = vec![root];
        let mut of_inst = Vec::with_capacity(function.insts.len());
        let mut of_label = vec![0; function.label_count()];
        let mut current = Self::ROOT;
        for (position, inst) in function.insts.iter().enumerate() {
            if let Op::Block(_) | Op::Loop = inst.op {
                let is_loop = inst.op == Op::Loop;
                let loop_depth = all[current].loop_depth + u32::from(is_loop);
                all.push(Region { start: position, end: position, parent: current, is_loop, loop_depth });
                current = all.len() - 1;
            }
            of_inst.push(current as u32);
            match inst.op {
                Op::Block(label) => of_label[label.index()] = current as u32,
                Op::EndBlock(_) | Op::EndLoop => {
                    all[current].end = position;
                    current = all[current].parent;
                }
                _ => {}
            }
        }
        Self { all, of_inst, of_label }
    }

    pub fn at(&self, position: usize) -> usize {
        self.of_inst[position] as usize
    }

    pub fn of_label(&self, label: Label) -> usize {
        self.of_label[label.index()] as usize
    }

    /// `inner` and the regions around it, up to but without `outer`.
    pub fn between(&self, inner: usize, outer: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(inner), |&region| Some(self.all[region].parent))
            .take_while(move |&region| region > outer)
    }
}
