//! What the optimizer makes of small kernels. `INSTA_UPDATE=always cargo test --lib ir::` renews the snapshots.

use super::{Builder, Effort, Expr, Memory, Op, Regions, Shapes, Type, Width, optimize, verify};

/// Optimizes a kernel that stores what `body` makes of each lane's word and of a uniform word.
fn optimized(body: impl for<'b> FnOnce(Expr<'b>, Expr<'b>) -> Expr<'b>) -> String {
    let builder = Builder::new(16);
    let own = builder.params().at(builder.lane_index() * 4 + 64);
    let varying = builder.load(own, Width::Words(1), Type::I32, Memory::Mutable)[0];
    let result = body(varying, builder.params().read(0, Type::I32));
    builder.store(own, Width::Words(1), &[result]);
    optimize(builder.finish(), Effort::Quick).to_string()
}

#[test]
fn a_short_divergent_branch_becomes_a_select() {
    insta::assert_snapshot!(optimized(|varying, _| {
        let b = varying.builder();
        let result = b.var_with(varying);
        b.when(varying.ult(10), || b.set(result, varying * 3));
        b.get(result)
    }));
}

#[test]
fn a_uniform_loop_stays_a_loop_and_loses_what_does_not_change() {
    insta::assert_snapshot!(optimized(|varying, uniform| {
        let b = varying.builder();
        let sum = b.var_with(0);
        b.count(b.int(0), uniform, 1, |index| b.set(sum, b.get(sum) + (varying ^ uniform) * index));
        b.get(sum)
    }));
}

#[test]
fn a_divergent_loop_runs_under_a_mask_with_a_uniform_counter() {
    insta::assert_snapshot!(optimized(|varying, _| {
        let b = varying.builder();
        let sum = b.var_with(0);
        b.count(b.int(0), varying, 1, |index| b.set(sum, b.get(sum) + index));
        b.get(sum)
    }));
}

#[test]
fn the_loop_over_distinct_keys_vanishes_for_a_uniform_key() {
    let text = optimized(|varying, uniform| {
        let b = varying.builder();
        let result = b.var(Type::I32);
        b.for_each_distinct(&[uniform], |keys| b.set(result, keys[0] + varying));
        b.get(result)
    });
    assert_eq!(text, optimized(|varying, uniform| uniform + varying));
}

#[test]
fn the_verifier_refuses_a_value_from_a_closed_block_and_a_wrong_type() {
    let builder = Builder::new(16);
    let inner = builder.block(|_| builder.lane_index());
    _ = inner + 1;
    assert!(verify(&builder.finish()).is_err_and(|fault| fault.to_string().contains("out of sight")));

    let builder = Builder::new(16);
    _ = builder.lane_index() + 1.0;
    assert!(verify(&builder.finish()).is_err_and(|fault| fault.to_string().contains("wrong types")));
}

#[test]
fn a_counter_stays_uniform_when_some_lanes_continue_early() {
    let builder = Builder::new(16);
    let (b, counter) = (&builder, builder.var_with(0));
    b.repeat(|done| {
        b.break_if(b.get(counter).equals(b.params().read(0, Type::I32)), done);
        b.block(|next| {
            b.set(counter, b.get(counter) + 1);
            b.break_if(b.lane_index().ult(b.get(counter)), next);
            let word = b.load(b.params().at(b.get(counter) * 4), Width::Words(1), Type::I32, Memory::Mutable);
            b.store(b.params().at(b.lane_index() * 4), Width::Words(1), &word);
        });
    });
    let function = optimize(builder.finish(), Effort::Quick);
    let shapes = Shapes::new(&function, &Regions::new(&function));
    let mut loads = function.insts.iter().filter(|inst| matches!(inst.op, Op::Load { .. }));
    assert!(loads.all(|load| shapes.is_uniform(load.results.get(0))), "{function}");
}

#[test]
fn a_counted_loop_is_written_out_when_its_exit_is_the_else_of_a_branch() {
    let text = optimized(|varying, _| {
        let b = varying.builder();
        let (sum, counter) = (b.var_with(varying), b.var_with(0));
        b.repeat(|done| {
            b.block(|stay| {
                b.break_if(b.get(counter).ult(2), stay);
                b.break_if(true, done);
            });
            b.set(sum, b.get(sum) * varying);
            b.set(counter, b.get(counter) + 1);
        });
        b.get(sum)
    });
    assert_eq!(text, optimized(|varying, _| varying * varying * varying));
}

#[test]
fn arithmetic_sinks_past_a_break_but_into_no_loop() {
    let builder = Builder::new(16);
    let (b, own) = (&builder, builder.params().at(builder.lane_index() * 4));
    let (root, count) =
        (b.load(own, Width::Words(1), Type::F32, Memory::Mutable)[0].sqrt(), b.params().read(64, Type::I32));
    b.when(count.differs(0), || b.count(b.int(0), count, 1, |_| b.store(own, Width::Words(1), &[root])));
    let text = optimize(builder.finish(), Effort::Thorough).to_string();
    assert!(["break", "sqrt", "loop"].map(|word| text.find(word).unwrap()).is_sorted(), "{text}");
}
