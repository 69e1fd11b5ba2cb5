//! Pictures of systems.

use super::{Run, assert_has, between, refusal};

type Pixel = [f64; 2];

/// The paths of the first two curves, and the solutions. The last of each is the sample in the legend.
fn plotted(system: &str) -> ([Vec<Vec<Pixel>>; 2], Vec<Pixel>) {
    let svg = Run::of(&format!("draw a.svg {system}")).file("a.svg");
    let pixel = |pair: &str| pair.split_once(' ').map(|(x, y)| [x, y].map(|own| own.parse().unwrap())).unwrap();
    let curves = ["1f66c1", "d07a00"].map(|hue| {
        let group = between(&svg, &format!("stroke=\"#{hue}\""), "</g>").concat();
        let mut paths =
            Vec::from_iter(between(&group, "\"M", "\"").iter().map(|own| own.split('L').map(pixel).collect()));
        paths.pop();
        paths
    });
    let dots = between(&svg, "<circle cx=\"", "\" r=").into_iter().map(|own| pixel(&own.replace("\" cy=\"", " ")));
    (curves, dots.rev().skip(1).collect())
}

fn distance(paths: &[Vec<Pixel>], [x, y]: Pixel) -> f64 {
    let to_segment = |ends: &[Pixel]| {
        let ([ax, ay], [dx, dy]) = (ends[0], [0, 1].map(|axis| ends[1][axis] - ends[0][axis]));
        let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
        (x - ax - share * dx).hypot(y - ay - share * dy)
    };
    paths.iter().flat_map(|path| path.windows(2)).map(to_segment).fold(f64::INFINITY, f64::min)
}

#[test]
fn every_real_solution_lies_on_both_curves() {
    for (system, solutions) in [
        ("{ x^2 + y^2 = 5, x*y = 2 }", 4),
        ("{ x^2 + y^2 = 5, x*y = 2, x != 1 }", 3),
        ("{ (x^2 + y^2 - 1)^2, (x - y)^2 }", 2),
        ("{ x^2 + y^2, x - y }", 1),
        ("{ y = x^2, y = 0 }", 1),
        ("{ (x - 10^9)^4 + y^4 = 1, y = x - 10^9 }", 2),
        ("{ x^2 + y^2 = 1/10^20, y = 3*x }", 2),
        ("{ y = 1000*(x - 1)*(x - 2)*(x - 3), y = x }", 3),
        ("{ x^2 + y^2 = 1, y = x + 3 }", 0),
    ] {
        let (curves, dots) = plotted(system);
        assert_eq!(dots.len(), solutions, "{system}");
        for paths in &curves {
            assert!(!paths.is_empty() && dots.iter().all(|&dot| distance(paths, dot) < 1.0), "{system}");
        }
    }
}

#[test]
fn a_circle_is_whole_and_round() {
    let ([circle, _], _) = plotted("{ x^2 + y^2 = 1, y = 9/10 }");
    assert_eq!(circle[0].first(), circle[0].last());
    assert!(circle[0].len() > 20 && circle[0].iter().all(|[x, y]| ((x - 280.0).hypot(y - 244.0) - 140.0).abs() < 0.3));
}

#[test]
fn it_says_what_the_picture_cannot_show() {
    let said = |system: &str| Run::of(&format!("draw a.svg {system}")).said.replace('\n', " ");
    assert_has(&said("{ x^2 + y^2 + 1, x }"), &["no real solution", "x^2 + y^2 + 1 is 0 nowhere"]);
    assert_has(&said("{ x*y, x*(y - 1) }"), &["share a component"]);
    assert_has(&said("y^2 = x^3"), &["each point of the curve"]);
}

#[test]
fn it_draws_what_was_stated_last_even_after_saving() {
    let (figure, system) = ("figure { free A, B }", "system S = { x - y, x + y }");
    for (script, title) in [([figure, system], "1 real solution"), ([system, figure], "A figure")] {
        let script =
            script.join("\n") + "\ndraw a b.svg\nsave s.eql\nreset\nload s.eql\ndraw \"c.svg\"\ndraw d e.svg S";
        let run = Run::of(&(script + "\ndraw f.svg {\n x; y\n}"));
        let titles =
            ["a b.svg", "c.svg", "d e.svg", "f.svg"].map(|name| between(&run.file(name), "<title>", "<").concat());
        assert_eq!(titles, [title, title, "1 real solution", "1 real solution"]);
    }
}

#[test]
fn it_refuses_what_has_no_picture() {
    for (script, message) in [
        ("draw a.svg { x + y + z }", "`draw` needs a system in 2 variables, and this one has 3"),
        ("ring GF(5)[x, y]\ndraw a.svg { x }", "a system in GF(5)[x, y] has no real curves"),
        ("ring QQ(a)[x, y]\ndraw a.svg { x - a*y }", "the curves depend on the parameter a"),
        ("draw a.svg { x != y }", "this system has no equation to draw"),
        ("draw a.svg { x^99 - y }", "a curve of degree 99 cannot be drawn reliably"),
        ("draw a.svg { x - 10^400, y }", "the solutions are too large, or too close together, to be drawn"),
        ("draw a.svg T", "no system is named `T`"),
    ] {
        assert_eq!(refusal(script), message);
    }
}
