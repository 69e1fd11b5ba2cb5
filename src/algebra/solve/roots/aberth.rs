//! Isolates complex roots by Aberth's iteration on a secular equation (Bini and Robol, 2014).
//!
//! For distinct nodes `b[i]`, let `w[i]` be `f(b[i])` over the leading coefficient and all `b[i] - b[j]`. The roots
//! are then those of `1 + sum w[i] / (x - b[i])`, which machine precision can improve on; only `f(b[i])` needs long
//! numbers. By Gerschgorin's theorem the discs of radius `n * |w[i]|` hold one root each once they are disjoint.

use num_traits::{One, Zero};

use super::Root;
use super::ball::{Ball, bits};
use super::float::Float;
use crate::algebra::number::Integer;
use crate::run::{Budget, Stop};

/// Machine arithmetic is trusted for so many bits.
const TRUSTED: i64 = 38;
/// After so many sweeps the nodes are moved, even if the secular equation has more to give.
const SWEEPS: usize = 12;
/// A disc is small enough when it is so many bits, and the degree, below the distance to the next node.
const CLEARANCE: i64 = 16;

struct Node {
    point: Ball,
    /// Of the polynomial, if that is known here.
    value: Option<Ball>,
    precision: i64,
}

/// A node as the secular equation sees it.
struct Pole {
    /// From each node to this one.
    offsets: Vec<Float>,
    weight: Float,
    value: Ball,
    precision: i64,
    /// No other node is nearer than 2 to this power.
    nearest: i64,
    /// The logarithm of its disc's radius, if that is small enough.
    settled: Option<i64>,
}

/// The roots of a square-free polynomial with a positive imaginary part. `real` are all its real roots.
pub(crate) fn upper_roots(f: &[Integer], real: &[Root], threads: usize, budget: &Budget) -> Result<Vec<Root>, Stop> {
    let degree = f.len() - 1;
    if real.len() == degree {
        return Ok(Vec::new());
    }
    budget.reserve(degree.saturating_mul(degree).saturating_mul(size_of::<Float>()))?;
    let mut nodes = first_nodes(f, real, budget)?;
    loop {
        let rough: Vec<Float> = nodes.iter().map(|node| Float::of(&node.point)).collect();
        let poles = budget.map_in_parallel(threads, degree, |own, budget| pole(f, &nodes, &rough, own, budget))?;
        let open = poles.iter().filter(|pole| pole.settled.is_none()).count();
        budget.report(|| format!("{} of {degree} complex roots isolated", degree - open));
        if open == 0 {
            return Ok(nodes.iter().zip(&poles).filter_map(|(node, pole)| upper_root(node, pole, degree)).collect());
        }
        let moves = secular_roots(&poles, budget)?;
        for (index, ((node, pole), step)) in nodes.iter_mut().zip(poles).zip(moves).enumerate() {
            (node.precision, node.value) = (pole.precision, pole.settled.map(|_| pole.value));
            if pole.settled.is_none() {
                let unit = if step.is_zero() { node.point.exponent } else { step.exponent - 58 };
                node.point = node.point.minus(&(Float::ZERO - step).to_ball()).in_units(unit).centre();
                // This keeps the nodes apart, and off any line of symmetry that would trap them.
                node.point.re += index + 1;
                node.point.im += index + 1;
            }
        }
    }
}

/// A disc that meets the axis holds a real root: the conjugate of any other would be too near.
fn upper_root(node: &Node, pole: &Pole, degree: usize) -> Option<Root> {
    let radius = pole.settled?;
    let mut ball = node.point.in_units(node.point.exponent.min(radius));
    ball.radius = Integer::one() << (radius - ball.exponent);
    (ball.im > ball.radius).then(|| Root::within(ball, i64::from(degree.ilog2()) + 2 - pole.nearest))
}

/// The real roots, and points on the circles that Newton's polygon suggests for the others.
fn first_nodes(f: &[Integer], real: &[Root], budget: &Budget) -> Result<Vec<Node>, Stop> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let slope = |from: (usize, f64), to: (usize, f64)| (from.1 - to.1) / (to.0 - from.0) as f64;
    for (power, value) in f.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
        let corner = (power, Float::of(&Ball::point(value.clone(), 0)).log2());
        while matches!(hull[..], [.., a, b] if slope(a, b) >= slope(b, corner)) {
            hull.pop();
        }
        hull.push(corner);
    }
    let edges = hull.windows(2).map(|edge| std::iter::repeat_n(slope(edge[0], edge[1]), edge[1].0 - edge[0].0));
    let (mut radii, mut nodes) = (Vec::from_iter(edges.flatten()), Vec::new());
    for mut root in real.iter().cloned() {
        root.refine(f, root.ball().accuracy().clamp(0, bits(&root.ball().re)) + 48, budget)?;
        let point = root.ball().centre();
        if !point.re.is_zero() {
            let size = Float::of(&point).log2();
            let nearest = (0..radii.len()).min_by_key(|&index| (radii[index] - size).abs().to_bits());
            radii.remove(nearest.ok_or(Stop::Size)?);
        }
        nodes.push(Node { precision: root.loss() + bits(&point.re) + 64, point, value: None });
    }
    for (circle, radii) in radii.chunk_by(|a, b| a == b).enumerate() {
        for (index, radius) in radii.iter().enumerate() {
            // Each circle is turned by the golden angle from the last.
            let angle = std::f64::consts::TAU * index as f64 / radii.len() as f64 + 0.7 + 2.399_963 * circle as f64;
            let scale = (radius - radius.floor()).exp2();
            let point = Float::new(scale * angle.cos(), scale * angle.sin(), radius.floor() as i64).to_ball();
            nodes.push(Node { point, value: None, precision: 96 });
        }
    }
    Ok(nodes)
}

fn pole(f: &[Integer], nodes: &[Node], rough: &[Float], own: usize, budget: &Budget) -> Result<Pole, Stop> {
    budget.spend(4 * nodes.len())?;
    let (node, degree_bits) = (&nodes[own], i64::from(nodes.len().ilog2()) + 1);
    let offset = |other: usize| match rough[own] - rough[other] {
        offset if offset.exponent > rough[own].exponent - 8 => offset,
        _ => Float::of(&node.point.minus(&nodes[other].point)),
    };
    let offsets: Vec<Float> = (0..nodes.len()).map(offset).collect();
    let others = || offsets[..own].iter().chain(&offsets[own + 1..]);
    let leading = Float::of(&Ball::point(f[nodes.len()].clone(), 0));
    let divisor = others().fold(leading, |product, &offset| product * offset);
    let nearest = others().map(|offset| offset.exponent).min().unwrap_or(0) - 1;
    let (mut known, mut precision) = (node.value.clone(), node.precision);
    loop {
        let value = known.take().map_or_else(|| node.point.value_of(f, precision, budget), Ok)?;
        // The divisor errs by far less than the factor 2 that is allowed for it.
        let radius = value.size() - divisor.exponent + 1 + degree_bits;
        let allowed = nearest - degree_bits - CLEARANCE;
        let is_root = value.radius.is_zero() && value.accuracy() == 0;
        if value.accuracy() >= TRUSTED + 8 || radius < allowed - TRUSTED || is_root || divisor.is_zero() {
            let radius = if is_root { allowed } else { radius };
            let settled = (radius <= allowed && !divisor.is_zero()).then_some(radius);
            return Ok(Pole {
                weight: Float::of(&value) * divisor.inverse(),
                offsets,
                value,
                precision,
                nearest,
                settled,
            });
        }
        precision += if value.accuracy() > 0 { 128 } else { 64 + precision / 2 };
    }
}

/// How far each node is from a root of the secular equation, as far as machine precision can tell.
fn secular_roots(poles: &[Pole], budget: &Budget) -> Result<Vec<Float>, Stop> {
    let mut moves = vec![Float::ZERO; poles.len()];
    let mut open: Vec<usize> = (0..poles.len()).filter(|&own| poles[own].settled.is_none()).collect();
    for _ in 0..SWEEPS {
        for own in std::mem::take(&mut open) {
            budget.spend(8 * poles.len())?;
            if let Some(step) = aberth_step(poles, &moves, own) {
                moves[own] = moves[own] - step;
                open.push(own);
            }
        }
    }
    Ok(moves)
}

/// None if the value is lost in rounding errors. The node's own pole is multiplied out.
fn aberth_step(poles: &[Pole], moves: &[Float], own: usize) -> Option<Float> {
    let (moved, weight) = (moves[own], poles[own].weight);
    let (mut sum, mut slope, mut repulsion, mut largest) = (Float::ONE, Float::ZERO, Float::ZERO, 0);
    for (other, &offset) in poles[own].offsets.iter().enumerate().filter(|(other, _)| *other != own) {
        let distance = offset + moved;
        let inverse = distance.inverse();
        let term = poles[other].weight * inverse;
        (sum, slope, largest) = (sum + term, slope + term * inverse, largest.max(term.exponent));
        if !moves[other].is_zero() {
            repulsion = repulsion + inverse - (distance - moves[other]).inverse();
        }
    }
    let value = moved * sum + weight;
    let noise = weight.exponent.max(moved.exponent + largest) - TRUSTED;
    (!value.is_zero() && value.exponent > noise)
        .then(|| ((sum - moved * slope) * value.inverse() + repulsion).inverse())
}
