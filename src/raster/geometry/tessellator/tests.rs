use std::collections::HashSet;

use proptest::prelude::*;

use super::*;

fn pattern(domain: Domain, spacing: Spacing, outer: [f32; 4], inner: [f32; 2]) -> Pattern {
    let mut pattern = Pattern::default();
    pattern.rebuild(Rules { domain, spacing, makes_points: false, has_positive_area: true }, Levels { outer, inner });
    pattern
}

#[test]
fn levels_give_the_counts_of_the_specification() {
    let counts = |domain, outer, inner| {
        let pattern = pattern(domain, Spacing::Equal, outer, inner);
        (pattern.vertex_count, pattern.corners.len())
    };
    assert_eq!(counts(Domain::Triangles, [1.0; 4], [1.0; 2]), (3, 3));
    assert_eq!(counts(Domain::Triangles, [2.0, 1.0, 1.0, 0.0], [1.0; 2]), (5, 4 * 3));
    assert_eq!(counts(Domain::Triangles, [3.0; 4], [3.0; 2]), (12, 13 * 3));
    assert_eq!(counts(Domain::Quads, [4.0; 4], [4.0; 2]), (25, 32 * 3));
    assert_eq!(counts(Domain::Isolines, [3.0, 4.0, 0.0, 0.0], [0.0; 2]), (15, 12 * 2));
    assert_eq!(counts(Domain::Quads, [4.0, 4.0, f32::NAN, 4.0], [4.0; 2]), (0, 0));
}

#[test]
fn fractional_spacing_has_two_shorter_segments() {
    let in_240ths = |level: f32, spacing| {
        Vec::from_iter(stops(level, spacing).into_iter().map(|stop| (stop as f32 / ONE as f32 * 240.0).round() as u32))
    };
    assert_eq!(in_240ths(3.0, Spacing::FractionalEven), [0, 90, 120, 150, 240]);
    assert_eq!(in_240ths(2.0, Spacing::FractionalOdd), [0, 40, 200, 240]);
    assert_eq!(in_240ths(4.0, Spacing::FractionalOdd), [0, 64, 88, 152, 176, 240]);
    assert_eq!(in_240ths(5.0, Spacing::FractionalEven), [0, 50, 70, 120, 170, 190, 240]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, ..crate::pipeline::seeded() })]

    #[test]
    fn triangles_tile_the_domain(
        (domain, area) in prop::sample::select(&[(Domain::Triangles, 1.0), (Domain::Quads, 2.0)][..]),
        spacing in prop::sample::select(&[Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd][..]),
        outer in prop::array::uniform4(0.5f32..70.0),
        inner in prop::array::uniform2(-1.0f32..12.0),
    ) {
        let Pattern { coordinates: [u, v], corners, .. } = pattern(domain, spacing, outer, inner);
        let (mut total, mut edges) = (0.0, HashSet::new());
        for &[a, b, c] in corners.as_chunks().0 {
            let step = |to: u32, axis: &[f32]| f64::from(axis[to as usize] - axis[a as usize]);
            let doubled = step(b, &u) * step(c, &v) - step(c, &u) * step(b, &v);
            prop_assert!(doubled >= 0.0);
            prop_assert!(edges.insert((a, b)) && edges.insert((b, c)) && edges.insert((c, a)));
            total += doubled;
        }
        prop_assert_eq!(total, area);
    }
}

#[test]
fn the_points_of_a_triangle_go_round_from_where_v_is_one() {
    let mut pattern = Pattern::default();
    let rules =
        Rules { domain: Domain::Triangles, spacing: Spacing::Equal, makes_points: true, has_positive_area: true };
    pattern.rebuild(rules, Levels { outer: [1.0; 4], inner: [1.0; 2] });
    let points = pattern.corners.iter().map(|&corner| pattern.coordinates.each_ref().map(|axis| axis[corner as usize]));
    assert_eq!(Vec::from_iter(points), [[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]]);
}
