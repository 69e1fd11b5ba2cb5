//! What `draw` writes.

use crate::algebra::{last, refusal};

fn attribute(line: &str, name: &str) -> f64 {
    line.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap().parse().unwrap()
}

#[test]
fn labels_are_apart_and_inside_the_frame() {
    let folder = tempfile::TempDir::new().unwrap();
    let file = folder.path().join("FIGURE.SVG").display().to_string();
    let figure = "free A, B, C; O = circumcenter(A, B, C); G = centroid(A, B, C); H = orthocenter(A, B, C); K = reflect(H, G); L = G";
    last(&format!("figure {{ {figure} }}\nprove collinear(O, G, H)\ndraw {file}"));
    let svg = std::fs::read_to_string(&file).unwrap();
    let (width, height) = (attribute(&svg, "width"), attribute(&svg, "height"));
    let labels = Vec::from_iter(
        svg.lines().filter(|line| line.contains("italic")).map(|line| (attribute(line, "x"), attribute(line, "y"))),
    );
    assert_eq!(labels.len(), 8);
    for (place, &(x, y)) in labels.iter().enumerate() {
        assert!((8.0..width - 8.0).contains(&x) && (12.0..height).contains(&y));
        assert!(
            labels[..place].iter().all(|other| (other.0 - x).abs() >= 12.0 || (other.1 - y).abs() >= 15.0),
            "{svg}"
        );
    }
    assert!(svg.split_once("class=\"conclusion\"").unwrap().1.lines().nth(1).unwrap().starts_with("<path"));
    assert!(svg.contains("<title>O, G, H are collinear</title>"));
}

#[test]
fn it_needs_a_figure_and_writes_only_svg() {
    assert_eq!(refusal("draw nothing.svg"), "there is no figure");
    assert_eq!(refusal("figure { free A }\ndraw figure.png"), "`draw` writes SVG");
}
