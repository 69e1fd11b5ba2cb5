//! Vertices, mixed volumes and the rows of sparse matrices.

use super::volume::lifted;
use super::*;
use crate::algebra::number::Integer;
use crate::algebra::testing::budget;

fn random_points(random: &mut Random, dimension: usize, bound: u64) -> Vec<Point> {
    let count = 1 + random.below(5);
    let mut point = |_| (0..dimension).map(|_| random.below(bound) as u32).collect();
    let mut points: Vec<Point> = (0..count).map(&mut point).collect();
    points.sort();
    points.dedup();
    points
}

/// Twice the area of the convex hull, by the trapezoids under its lower and upper chains.
fn double_area(mut points: Vec<[i128; 2]>) -> i128 {
    points.sort_unstable();
    let chain = |points: &mut dyn Iterator<Item = &[i128; 2]>| {
        let mut hull: Vec<[i128; 2]> = Vec::new();
        for c in points {
            while matches!(hull[..], [.., a, b] if (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])) {
                hull.pop();
            }
            hull.push(*c);
        }
        hull.windows(2).map(|edge| (edge[0][0] - edge[1][0]) * (edge[0][1] + edge[1][1])).sum::<i128>()
    };
    chain(&mut points.iter()) + chain(&mut points.iter().rev())
}

#[test]
fn mixed_areas_are_differences_of_areas() {
    let mut random = Random::new(1);
    for seed in 0..300 {
        let bound = if seed % 3 == 0 { 1 << 32 } else { 6 };
        let sets = [(); 2].map(|()| random_points(&mut random, 2, bound));
        let [p, q] =
            sets.clone().map(|set| set.iter().map(|at| [at[0].into(), at[1].into()]).collect::<Vec<[i128; 2]>>());
        let sum = p.iter().flat_map(|a| q.iter().map(|b| [a[0] + b[0], a[1] + b[1]])).collect();
        let expected = (double_area(sum) - double_area(p) - double_area(q)) / 2;
        let polytopes = sets.map(|set| vertices(&set, &budget()).unwrap());
        assert_eq!(mixed_volume(&polytopes, seed, &budget()).unwrap().volume, expected.into(), "{polytopes:?}");
    }
}

#[test]
fn a_poor_lifting_is_rejected_or_right() {
    let (mut random, mut rejected) = (Random::new(2), 0);
    for seed in 0..200 {
        let sets = [(); 3].map(|()| random_points(&mut random, 3, 3));
        let heights: Vec<_> = sets.iter().flatten().map(|_| random.below(3) as i64).collect();
        match lifted::<Integer>(&sets, &heights, &budget()).unwrap() {
            Some(found) => assert_eq!(found.volume, mixed_volume(&sets, seed, &budget()).unwrap().volume),
            None => rejected += 1,
        }
    }
    assert!((1..200).contains(&rejected));
}

#[test]
fn points_on_faces_are_not_vertices() {
    let points = [[0, 0, 1], [0, 4, 1], [1, 1, 1], [2, 2, 1], [4, 0, 1]].map(Vec::from);
    assert_eq!(vertices(&points, &budget()).unwrap(), [[0, 0, 1], [0, 4, 1], [4, 0, 1]]);
}

#[test]
fn mixed_rows_are_as_many_as_the_mixed_volume_of_the_others() {
    let mut random = Random::new(3);
    for seed in 0..60 {
        let dimension = 1 + seed as usize % 3;
        let supports: Vec<_> = (0..=dimension).map(|_| random_points(&mut random, dimension, 3)).collect();
        let polytopes: Vec<_> = supports.iter().map(|set| vertices(set, &budget()).unwrap()).collect();
        let without = |left: usize| [&polytopes[..left], &polytopes[left + 1..]].concat();
        let volume = |left| mixed_volume(&without(left), seed, &budget()).unwrap().volume;
        let volumes: Vec<_> = (0..=dimension).map(volume).collect();
        if volumes.iter().any(|volume| *volume > 0.into()) {
            let found = layout(&supports, &polytopes, &budget()).unwrap();
            assert_eq!((0..=dimension).map(|index| found.degree_in(index).into()).collect::<Vec<Integer>>(), volumes);
        }
    }
}
