//! Finds the variables that each block has to merge and each loop has to carry.

use crate::ir::{Function, Op, Regions, Var};

#[derive(Clone, Copy, Default)]
struct Usage {
    /// The region outside which the variable holds nothing of use. `None` until its first access.
    home: Option<usize>,
    last_get: Option<usize>,
    last_set: Option<usize>,
}

/// For each region, the variables that are set in it and may be read afterwards or in a later iteration.
pub fn crossing(function: &Function, regions: &Regions) -> Vec<Vec<Var>> {
    let mut usages = usages(function, regions);
    let mut crossing = vec![Vec::new(); regions.all.len()];
    for (position, inst) in function.insts.iter().enumerate() {
        let Op::Set(var) = inst.op else { continue };
        let usage = &mut usages[var.index()];
        let (Some(home), Some(last_get)) = (usage.home, usage.last_get) else { continue };
        for index in regions.between(regions.at(position), home) {
            let region = &regions.all[index];
            if usage.last_set.is_some_and(|last_set| last_set > region.start) {
                break;
            }
            let read_later = last_get > if region.is_loop { region.start } else { region.end };
            if read_later || regions.all[region.parent].loop_depth > regions.all[home].loop_depth {
                crossing[index].push(var);
            }
        }
        usage.last_set = Some(position);
    }
    crossing
}

/// A variable is at home in a region if it is set there before anything else, and never used after the region's end.
fn usages(function: &Function, regions: &Regions) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); function.var_count()];
    for (position, inst) in function.insts.iter().enumerate() {
        let (Op::Get(var) | Op::Set(var)) = inst.op else { continue };
        let usage = &mut usages[var.index()];
        let is_get = inst.op == Op::Get(var);
        usage.home = Some(match usage.home {
            None if !is_get => regions.at(position),
            Some(home) if position < regions.all[home].end => home,
            _ => Regions::ROOT,
        });
        if is_get {
            usage.last_get = Some(position);
        }
    }
    usages
}
