//! Which triangles a ray hits.

use kiln_toolkit::scene::space::{cross, difference, dot};

use super::*;
use crate::support::on_every_tier_with;

/// The distance, and how far inside the triangle the ray passes, as its least barycentric coordinate.
fn crossing([a, b, c]: Triangle, Ray { origin, direction, .. }: Ray) -> (f32, f32) {
    let (first, second, from) = (difference(b, a), difference(c, a), difference(origin, a));
    let (p, q) = (cross(direction, second), cross(from, first));
    let [distance, u, v] = [dot(second, q), dot(from, p), dot(direction, q)].map(|it| it / dot(first, p));
    (distance, u.min(v).min(1.0 - u - v))
}

fn scattered_rays(count: usize) -> Vec<Ray> {
    let mut next = random(2);
    Vec::from_iter((0..count).map(|_| ray([next(), next(), next()], [next(), next(), next()])))
}

/// From one point, with neighbours side by side.
fn coherent_rays(side: usize) -> Vec<Ray> {
    let place = |index: usize| 0.2 * (index as f32 / side as f32 - 0.5);
    Vec::from_iter((0..side * side).map(|i| ray([0.1, 0.2, -3.0], [place(i % side), place(i / side), 1.0])))
}

#[test]
fn the_nearest_hit_is_the_one_that_trying_every_triangle_finds() {
    // Enough for a build of several waves.
    let (triangles, rays) = (confetti(20_000, 0.04), [scattered_rays(150), coherent_rays(12)].concat());
    let hits = on_every_tier_with(options, |gpu| nearest(gpu, world_of(gpu, soup(gpu, &triangles)), &rays));
    for (&ray, [primitive, distance, ..]) in rays.iter().zip(hits.iter().copied()) {
        let sure = triangles.iter().map(|&it| crossing(it, ray)).filter(|&(at, inside)| at > 1e-4 && inside > 1e-3);
        let limit = sure.map(|(at, _)| at).fold(f32::INFINITY, f32::min);
        if primitive < 0.0 {
            assert_eq!(limit, f32::INFINITY, "{ray:?} missed");
            continue;
        }
        let (at, inside) = crossing(triangles[primitive as usize], ray);
        assert!(inside > -1e-3 && (at - distance).abs() < 1e-3 && distance < limit + 1e-3, "{ray:?} hit {primitive}");
    }
    assert!(hits.iter().filter(|&&hit| hit != MISS).count() > rays.len() / 2);
}

#[test]
fn candidates_and_first_hits_come_in_one_order_on_every_tier() {
    let (triangles, rays) = (confetti(3000, 0.2), [scattered_rays(100), coherent_rays(10)].concat());
    let results = on_every_tier_with(options, |gpu| {
        let world = world_of(gpu, soup(gpu, &triangles));
        let all = "uint hash = 0; while (PROCEED) { hash = hash * 31 + CANDIDATE(PrimitiveIndex); result.y++; }
            result.x = hash % 1000003;";
        let first = "while (PROCEED) {} result.x = HIT(PrimitiveIndex);";
        [("gl_RayFlagsNoOpaqueEXT", all), ("gl_RayFlagsTerminateOnFirstHitEXT", first)]
            .map(|(flags, body)| ask(gpu, world, &rays, flags, body))
            .concat()
    });
    for (&ray, [_, count, ..]) in rays.iter().zip(results) {
        let within = |margin: f32| {
            triangles.iter().map(|&it| crossing(it, ray)).filter(|&(at, inside)| at.min(inside) > margin).count() as f32
        };
        assert!((within(1e-3)..=within(-1e-3)).contains(&count), "{ray:?} had {count} candidates");
    }
}

#[test]
fn a_ray_through_a_shared_edge_or_vertex_hits_exactly_one_triangle() {
    const SIDE: u32 = 20;
    let mut next = random(3);
    // A gently crumpled sheet, which no ray from far above meets twice.
    let points = Vec::from_iter(
        (0..SIDE * SIDE).map(|i| [(i % SIDE) as f32 + 0.2 * next(), (i / SIDE) as f32 + 0.2 * next(), 0.1 * next()]),
    );
    let cells = || (0..SIDE * (SIDE - 1)).filter(|cell| cell % SIDE != SIDE - 1);
    let indices = Vec::from_iter(cells().flat_map(|cell| [0, 1, SIDE + 1, 0, SIDE + 1, SIDE].map(|it| cell + it)));
    let mut rays = vec![];
    for cell in cells().filter(|cell| cell % SIDE > 0 && *cell >= SIDE) {
        for (other, share) in [(0, 0.0), (1, 0.5), (SIDE, 0.25), (SIDE + 1, 0.7)] {
            let [a, b] = [cell, cell + other].map(|index| points[index as usize]);
            let target @ [x, y, _] = [0, 1, 2].map(|axis| a[axis] + share * (b[axis] - a[axis]));
            rays.extend(
                [[x, y, 50.0], [9.0 * next(), 9.0 * next(), 70.0]].map(|eye| ray(eye, difference(target, eye))),
            );
        }
    }
    let counts = on_every_tier_with(options, |gpu| {
        let world = world_of(gpu, gpu.triangles(&points, &indices));
        assert!(!nearest(gpu, world, &rays).contains(&MISS));
        ask(gpu, world, &rays, "gl_RayFlagsNoOpaqueEXT", "while (PROCEED) result.x++;")
    });
    assert_eq!(counts, vec![[1.0, 0.0, 0.0, 0.0]; rays.len()]);
}

#[test]
fn degenerate_and_inactive_triangles_are_never_hit_and_keep_their_numbers() {
    let point = [0.25, 0.25, 1.0];
    let mut triangles = vec![[point; 3]; 100];
    triangles.push([[0.0, 0.0, 1.0], point, [1.0, 1.0, 1.0]]);
    for odd in [f32::NAN, f32::INFINITY] {
        triangles.extend([[[odd, 0.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]], corner(odd)]);
    }
    triangles.extend([corner(2.0), corner(3e38)]);
    let rays =
        [ahead(0.25, 0.25), ahead(f32::NAN, 0.0), ray([0.1; 3], [0.0; 3]), Ray { end: 2.0, ..ahead(0.25, 0.25) }];
    let hits = on_every_tier_with(options, |gpu| nearest(gpu, world_of(gpu, soup(gpu, &triangles)), &rays));
    assert_eq!(hits, [[105.0, 2.0, 0.25, 0.25], MISS, MISS, MISS]);
}

#[test]
fn a_ray_hits_the_same_among_its_neighbours_as_among_strangers() {
    // Each triangle is there twice, in each of two instances, so every hit is a tie.
    let (gpu, triangles, rays) = (gpu(), confetti(4000, 0.1).repeat(2), coherent_rays(32));
    let world = gpu.world(&[gpu.structure(&[soup(&gpu, &triangles)]); 2]);
    let body = "while (PROCEED) {} if (HIT(Type) != 0) result = vec4(HIT(InstanceId), HIT(PrimitiveIndex), HIT(T), 1);";
    let mixed = Vec::from_iter(
        rays.iter()
            .zip(scattered_rays(3 * rays.len()).chunks(3))
            .flat_map(|(&ray, others)| [ray, others[0], others[1], others[2]]),
    );
    for flags in ["0", "gl_RayFlagsTerminateOnFirstHitEXT", "gl_RayFlagsCullBackFacingTrianglesEXT"] {
        let together = ask(&gpu, world, &rays, flags, body);
        assert!(together.iter().filter(|hit| hit[3] == 1.0).count() > rays.len() / 2);
        assert!(ask(&gpu, world, &mixed, flags, body).iter().step_by(4).eq(&together), "{flags}");
    }
}

#[test]
fn scattered_rays_hit_the_same_together_as_alone() {
    let (gpu, rays) = (gpu(), scattered_rays(600));
    let cloud = gpu.structure(&[soup(&gpu, &confetti(4000, 0.05).repeat(2))]);
    let instances = Vec::from_iter((0..20).map(|step| cloud.instance([0.3 * (step / 2) as f32 - 1.5, 0.0, 0.0])));
    let world = gpu.structure(&[gpu.instances(&instances)]);
    let body = "while (PROCEED) {} if (HIT(Type) != 0) result = vec4(HIT(InstanceId), HIT(PrimitiveIndex), HIT(T), 1);";
    // A ray without a direction joins no group.
    let spaced = Vec::from_iter(rays.iter().flat_map(|&it| [it].into_iter().chain([ray([0.0; 3], [0.0; 3]); 15])));
    for flags in ["0", "gl_RayFlagsTerminateOnFirstHitEXT", "gl_RayFlagsCullFrontFacingTrianglesEXT"] {
        let together = ask(&gpu, world, &rays, flags, body);
        assert!(together.iter().filter(|hit| hit[3] == 1.0).count() > rays.len() / 2);
        assert!(ask(&gpu, world, &spaced, flags, body).iter().step_by(16).eq(&together), "{flags}");
    }
}

#[test]
fn opaque_instances_hide_candidates_whatever_rays_are_beside() {
    const WALL: f32 = 0.125;
    let rays = [coherent_rays(12), scattered_rays(112)].concat();
    let spaced = Vec::from_iter(rays.iter().flat_map(|&it| [it].into_iter().chain([ray([0.0; 3], [0.0; 3]); 15])));
    let (leaves, wall) = (confetti(2000, 0.2), [[-9e3, -9e3, WALL], [9e3, -9e3, WALL], [0.0, 9e3, WALL]]);
    let body = "uint hash = 0; while (PROCEED) { hash = hash * 31 + CANDIDATE(PrimitiveIndex); result.y++; }
        result.xz = vec2(hash % 1000003, HIT(Type));";
    let results = on_every_tier_with(options, |gpu| {
        let world = gpu.world(&[soup(gpu, &leaves).translucent(), soup(gpu, &[wall])].map(|it| gpu.structure(&[it])));
        let together = ask(gpu, world, &rays, "0", body);
        assert!(ask(gpu, world, &spaced, "0", body).iter().step_by(16).eq(&together));
        together
    });
    for (&ray, [_, count, hit_type, _]) in rays.iter().zip(results) {
        let end = Some((WALL - ray.origin[2]) / ray.direction[2]).filter(|&distance| distance > 0.0);
        let within = |margin: f32| {
            let is_met = |&(at, inside): &(f32, f32)| at.min(inside).min(end.unwrap_or(1e9) - at) > margin;
            leaves.iter().map(|&it| crossing(it, ray)).filter(is_met).count() as f32
        };
        assert!((within(1e-3)..=within(-1e-3)).contains(&count), "{ray:?} had {count} candidates");
        assert_eq!(hit_type == 1.0, end.is_some(), "{ray:?}");
    }
}

#[test]
fn a_first_hit_that_a_shader_confirms_stands_when_it_is_read() {
    let (gpu, rays) = (gpu(), [ahead(0.25, 0.25); 16]);
    let aside = corner(1.0).map(|[x, y, z]| [x + 5.0, y, z]);
    let parts = [soup(&gpu, &[aside]), soup(&gpu, &[corner(2.0)]).translucent()];
    let world = gpu.world(&parts.map(|it| gpu.structure(&[it])));
    let body = "while (PROCEED) rayQueryConfirmIntersectionEXT(q); result.xy = vec2(HIT(InstanceId), HIT(T));";
    assert_eq!(ask(&gpu, world, &rays, "gl_RayFlagsTerminateOnFirstHitEXT", body), [[1.0, 2.0, 0.0, 0.0]; 16]);
}
