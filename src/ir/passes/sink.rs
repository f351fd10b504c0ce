//! Moves arithmetic down to where its result is first needed, when that saves work or registers.
//!
//! It saves work when the instruction passes a break, because it then runs only where it is needed, but it
//! must not keep more values alive than it did. It saves registers
//! when the instruction has a single operand: one word that is unpacked into four floats long before they are used stays
//! one word until then.

use crate::ir::{Function, Inst, Op, Regions};

/// The positions of the first and the last instruction that use a value.
#[derive(Clone, Copy)]
struct Uses {
    first: usize,
    last: usize,
}

pub fn run(mut function: Function) -> Function {
    let regions = Regions::new(&function);
    let mut uses: Vec<Option<Uses>> = vec![None; function.value_count()];
    // By position: that of the instruction which it will stand in front of, or its own.
    let mut places: Vec<usize> = (0..function.insts.len()).collect();
    // By region: the next break that leaves it.
    let mut next_exits = vec![usize::MAX; regions.all.len()];
    for (position, inst) in function.insts.iter().enumerate().rev() {
        let region = regions.at(position);
        if let Op::Break(label) = inst.op {
            let target = regions.of_label(label);
            regions.between(region, target).chain([target]).for_each(|left| next_exits[left] = position);
        } else if is_arithmetic(inst)
            && let Some(own_uses) = uses[inst.results.get(0).index()]
        {
            let place = latest_place(&function, &regions, region, own_uses);
            let inner = region_around(&function, &regions, place);
            let is_skipped = regions.between(inner, region).chain([region]).any(|open| next_exits[open] < place);
            let operands = inst.args.iter().filter(|&&arg| function.constant_bits(arg).is_none());
            let kept_longer = operands.clone().filter(|arg| uses[arg.index()].is_none_or(|uses| uses.last < place));
            if operands.count() == 1 || is_skipped && kept_longer.count() <= 1 {
                places[position] = place;
            }
        }
        for arg in &inst.args {
            let (place, known) = (places[position], &mut uses[arg.index()]);
            let (first, last) = known.map_or((place, place), |known| (known.first.min(place), known.last.max(place)));
            *known = Some(Uses { first, last });
        }
    }
    let mut placed: Vec<_> = places.into_iter().zip(std::mem::take(&mut function.insts)).collect();
    placed.sort_by_key(|&(place, _)| place);
    function.insts = placed.into_iter().map(|(_, inst)| inst).collect();
    function
}

fn is_arithmetic(inst: &Inst) -> bool {
    matches!(inst.op, Op::Unary(_) | Op::Binary(_) | Op::Compare(_) | Op::Fma { .. } | Op::Select | Op::QuadSwizzle(_))
}

/// The region whose body an instruction lies in, if it is put in front of the one at `position`.
fn region_around(function: &Function, regions: &Regions, position: usize) -> usize {
    let (region, opens) = (regions.at(position), matches!(function.insts[position].op, Op::Block(_) | Op::Loop));
    if opens { regions.all[region].parent } else { region }
}

/// The last position that all uses can see, outside any loop that starts within `home`.
fn latest_place(function: &Function, regions: &Regions, home: usize, uses: Uses) -> usize {
    let around_first = regions.between(region_around(function, regions, uses.first), home);
    let closed = around_first.map(|region| &regions.all[region]).filter(|it| it.is_loop || it.end < uses.last);
    closed.last().map_or(uses.first, |outermost| outermost.start)
}
