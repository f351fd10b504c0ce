//! Subgroup operations, in forms whose results do not depend on the subgroup size.

use super::{check, kernel};

fn lanes() -> Vec<u32> {
    (0..32).collect()
}

#[test]
fn reductions_and_scans_leave_out_the_lanes_that_went_elsewhere() {
    let body = "y = uint[](0, 0, 0, 0, 0, 0);
        if (x < 8 && x % 3 != 0) {
            y = uint[](subgroupAdd(x), subgroupInclusiveMul(x), uint(subgroupExclusiveAdd(float(x))),
                subgroupClusteredMax(x, 4), subgroupBroadcastFirst(x), subgroupBallot(x > 2).x);
        }";
    check(&kernel("uint", "uint[6]", "", body), &lanes(), |x| {
        let active = || (0..8).filter(|lane| lane % 3 != 0);
        let cluster = active().filter(|lane| lane / 4 == x / 4).max().unwrap_or(0);
        let (product, sum) = (active().filter(|&lane| lane <= x).product(), active().filter(|&lane| lane < x).sum());
        if active().any(|lane| lane == x) { [19, product, sum, cluster, 1, 0b1011_0000] } else { [0u32; 6] }
    });
}

#[test]
fn values_move_between_lanes() {
    let body = "y = uint[](subgroupShuffleXor(x, 5), subgroupQuadSwapVertical(x), subgroupQuadBroadcast(x, 3),
        uint(subgroupShuffleXor(x % 2 == 0, 1)), uint(subgroupAllEqual(x / 16)), uint(subgroupAny(x > 99)),
        uint(subgroupElect() == (gl_SubgroupInvocationID == 0)), subgroupBallotBitCount(gl_SubgroupLtMask) % 8);";
    check(&kernel("uint", "uint[8]", "", body), &lanes(), |x| [x ^ 5, x ^ 2, x | 3, x % 2, 1, 0, 1, x % 8]);
}
