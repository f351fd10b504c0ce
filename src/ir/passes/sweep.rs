//! Removes the instructions, block results and loop values that no effect depends on.

use crate::ir::{Args, Function, Inst, Op, Regions, Value};

pub fn run(mut function: Function) -> Function {
    let regions = Regions::new(&function);
    let live = live_values(&function, &regions);
    let receivers: Vec<_> =
        regions.all.iter().map(|region| if region.is_loop { region.start } else { region.end }).collect();
    let received: Vec<_> =
        receivers.iter().map(|&at| function.insts.get(at).map(|inst| inst.results).unwrap_or_default()).collect();
    let keep_live = |values: &[Value], region: usize| -> Args {
        values
            .iter()
            .zip(received[region].iter())
            .filter(|(_, result)| live[result.index()])
            .map(|(&value, _)| value)
            .collect()
    };

    let mut renamed: Vec<Value> = function.values().collect();
    let mut insts = std::mem::take(&mut function.insts);
    let mut positions = 0..;
    insts.retain_mut(|inst| {
        let region = regions.at(positions.next().unwrap_or_default());
        match inst.op {
            Op::Break(label) => {
                let condition = inst.args[0];
                inst.args = keep_live(&inst.args[1..], regions.of_label(label));
                inst.args.insert(0, condition);
            }
            Op::Loop | Op::EndLoop => inst.args = keep_live(&inst.args, region),
            _ => {}
        }
        if inst.op.is_control() && !inst.results.iter().all(|result| live[result.index()]) {
            let kept: Args = inst.results.iter().filter(|result| live[result.index()]).collect();
            let types: Vec<_> = kept.iter().map(|&value| function.type_of(value)).collect();
            inst.results = function.new_results(types);
            kept.iter().zip(inst.results.iter()).for_each(|(old, new)| renamed[old.index()] = new);
        }
        inst.args.iter_mut().for_each(|arg| *arg = renamed[arg.index()]);
        inst.op.has_effect() || inst.results.iter().any(|result| live[result.index()])
    });
    function.insts = insts;
    function
}

fn live_values(function: &Function, regions: &Regions) -> Vec<bool> {
    let mut breaks: Vec<Vec<&Inst>> = vec![Vec::new(); regions.all.len()];
    let mut pending: Vec<Value> = Vec::new();
    for inst in &function.insts {
        match inst.op {
            Op::Break(label) => {
                breaks[regions.of_label(label)].push(inst);
                pending.push(inst.args[0]);
            }
            op if op.has_effect() && !op.is_control() => pending.extend(&inst.args),
            _ => {}
        }
    }

    let definitions = function.definitions();
    let mut live = vec![false; function.value_count()];
    while let Some(value) = pending.pop() {
        let was_live = std::mem::replace(&mut live[value.index()], true);
        let Some(position) = definitions[value.index()].filter(|_| !was_live) else { continue };
        let (inst, region) = (&function.insts[position as usize], regions.at(position as usize));
        let column = value.index() - inst.results.get(0).index();
        match inst.op {
            Op::EndBlock(_) => pending.extend(breaks[region].iter().map(|inst| inst.args[1 + column])),
            Op::Loop => pending.extend([inst, &function.insts[regions.all[region].end]].map(|inst| inst.args[column])),
            _ => pending.extend(&inst.args),
        }
    }
    live
}
