//! Each word of the figure language means what the manual says, and mistakes are told in geometric words.

use eqlab::{Session, Status};

use crate::algebra::{last, refusal, result};

fn verdict(lines: &str, goal: &str) -> Status {
    last(&format!("figure {{ free A, B, C; {lines} }}\nprove {goal}")).status()
}

#[test]
fn each_construction_has_its_meaning() {
    for (lines, goal) in [
        ("P = midpoint(A, B)", "2 * x(P) = x(A) + x(B)"),
        ("P = divide(A, B, -1/3)", "ratio(A, P, A, B) = -1/3"),
        ("P = rotate90(B, A)", "2 * area(A, B, P) = dist2(A, B)"),
        ("P = translate(C, A, B)", "y(P) = y(C) + y(B) - y(A)"),
        ("P = reflect(A, B)", "is_midpoint(B, A, P)"),
        ("P = reflect(C, line(A, B))", "area(A, B, P) = -area(A, B, C)"),
        ("P = invert(C, circle(A, B))", "dist2(A, P) * dist2(A, C) = dist2(A, B)^2"),
        ("P = centroid(A, B, C)", "3 * area(A, B, P) = area(A, B, C)"),
        ("P = orthocenter(A, B, C)", "perpendicular(A, P, B, C)"),
        ("P = incenter(A, B, C)", "equal_angle(A, C, P, P, C, B)"),
        ("P on perpendicular_bisector(A, B)", "equal_length(P, A, P, B)"),
        ("P on compass(A, B, C)", "equal_ratio(A, P, A, B, B, C, A, B)"),
        ("P on diameter_circle(A, B)", "perpendicular(P, A, P, B)"),
        ("P on circumcircle(A, B, C)", "concyclic(A, B, C, P)"),
        ("P on tangent(A, circumcircle(A, B, C))", "equal_angle(A, P, A, B, C, A, C, B)"),
        ("P = meet(line(B, C), circle(A, B)) other than B", "same(midpoint(B, P), foot(A, line(B, C)))"),
        ("P where equal_length(P, A, P, B), equal_length(P, A, P, C)", "P = circumcenter(A, B, C)"),
        ("P where equal_length(P, A, P, B)", "perpendicular(P, midpoint(A, B), A, B)"),
        ("P = divide(A, B, 1/3); Q = divide(A, B, -1)", "harmonic(A, B, P, Q)"),
        ("", "concurrent(A, midpoint(B, C), B, midpoint(A, C), C, midpoint(A, B))"),
        ("assume equal_angle(B, A, C, C, B, A)", "equal_length(C, A, C, B)"),
        ("assume collinear(A, B, C)", "area(A, B, C) = 0"),
    ] {
        assert_eq!(verdict(lines, goal), Status::Proved, "{lines}: {goal}");
        assert_eq!(verdict(lines, "equal_length(A, B, A, C)"), Status::Disproved, "{lines}");
    }
}

#[test]
fn mistakes_are_told_in_geometric_words() {
    for (lines, message) in [
        ("M = midpoint(A, X)", "X is undefined"),
        ("l = line(A, A)", "a line needs two different points, but this goes through A twice"),
        (
            "P = meet(line(A, B), parallel_line(C, line(A, B)))",
            "P is undefined, since AB and the parallel to AB through C are parallel",
        ),
        ("M = midpoint(A, B); O = circumcenter(A, B, M)", "O is undefined, since A, B, M are collinear"),
        ("P = reflect(reflect(A, B), B); l = line(A, P)", "A and P are the same point"),
        ("P on tangent(C, circle(A, B))", "the tangent at C is undefined"),
        ("P on A", "A is a point, but a line or circle is needed here"),
        ("A = midpoint(B, C)", "the figure has A already"),
        ("P = midpont(A, B)", "`midpont` is no construction"),
        ("P = midpoint(A, B) other than C", "only `meet` takes `other than`"),
        ("M = midpoint(A, B); assume not collinear(A, B, M)", "the hypotheses contradict each other"),
        ("assume dist2(A, B) = 1; assume dist2(A, B) = 4", "the hypotheses contradict each other"),
        ("P where collinear(P, A, B), collinear(A, P, B)", "P"),
    ] {
        let said = refusal(&format!("figure {{ free A, B, C; {lines} }}"));
        assert!(said.contains(message), "{lines}: {said}");
    }
    for (goal, message) in [
        ("colinear(A, B, C)", "`colinear` is no relation"),
        ("collinear(A, B)", "does not take 2 arguments"),
        ("collinear(A, B, Z)", "Z is undefined"),
        ("ratio(A, B, B, C) = 1", "AB is not parallel to BC"),
        ("dist2(A, B) / area(A, A, B) = 1", "area(A, A, B) is 0"),
    ] {
        let said = refusal(&format!("figure {{ free A, B, C }}\nprove {goal}"));
        assert!(said.contains(message), "{goal}: {said}");
    }
    assert_eq!(refusal("prove collinear(A, B, C)"), "there is no figure");
}

#[test]
fn goals_about_axioms_keep_their_meaning() {
    let script =
        "figure { free A, B }\naxiom from(x) = other(x)\naxiom same(A, B) = A\nprove from(same(A, B)) = other(A)";
    assert_eq!(last(script).status(), Status::Proved);
}

#[test]
fn a_figure_is_saved_and_undone() {
    let folder = tempfile::TempDir::new().unwrap();
    let file = folder.path().join("figure.eql").display().to_string();
    last(&format!("figure {{ free A, B # two\n M = midpoint(A,\n B) }}\nsave {file}"));
    assert_eq!(result(&format!("load {file}\nshow figure"))["points"], serde_json::json!(["A", "B", "M"]));
    let outcomes =
        Session::new().run("figure { free A, B }\nfigure { free P }\nfigure { Q on P }\nundo\nprove same(A, B)");
    assert_eq!(outcomes[4].status(), Status::Disproved);
}
