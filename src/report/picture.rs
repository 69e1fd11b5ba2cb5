//! Drawings in the plane, in their own units, with the y axis up.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Segment([f64; 2], [f64; 2]),
    /// A centre and a radius.
    Circle([f64; 2], f64),
}

/// From the background to the foreground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    Light,
    Plain,
    Strong,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dot {
    pub name: String,
    pub at: [f64; 2],
    pub is_free: bool,
    pub is_marked: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Picture {
    pub dots: Vec<Dot>,
    pub shapes: Vec<(Shape, Weight)>,
    pub caption: String,
}

/// The lower left and the upper right corner.
pub(crate) type Frame = [[f64; 2]; 2];

pub(crate) fn enclosing(spots: impl Iterator<Item = [f64; 2]>) -> Frame {
    let widened =
        |[low, high]: Frame, [x, y]: [f64; 2]| [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]];
    spots.fold([[f64::MAX; 2], [f64::MIN; 2]], widened)
}

pub(crate) fn longer_side([low, high]: Frame) -> f64 {
    (high[0] - low[0]).max(high[1] - low[1]).max(1e-9)
}

impl Picture {
    /// It holds the dots, and the shapes that are not more than `reach` times as large as they are spread.
    pub fn frame(&self, reach: f64) -> Frame {
        let dots = || self.dots.iter().map(|dot| dot.at);
        let most = reach * longer_side(enclosing(dots()));
        let corners = self.shapes.iter().map(|(shape, _)| match *shape {
            Shape::Segment(start, end) => [start, end],
            Shape::Circle([x, y], radius) => [[x - radius, y - radius], [x + radius, y + radius]],
        });
        enclosing(corners.filter(|own| longer_side(enclosing(own.iter().copied())) <= most).flatten().chain(dots()))
    }

    /// How many times larger everything is than the dots alone.
    pub fn overhang(&self) -> f64 {
        longer_side(self.frame(f64::INFINITY)) / longer_side(self.frame(0.0))
    }
}

/// The real points of plane curves, and those that they all share.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plot {
    /// The horizontal and the vertical variable.
    pub axes: [String; 2],
    pub frame: Frame,
    pub curves: Vec<Curve>,
    pub solutions: Vec<[f64; 2]>,
    pub caption: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub polynomial: String,
    /// In shares of the frame, from its lower left corner.
    pub paths: Vec<Vec<[f64; 2]>>,
}

/// The leading monomials of a reduced Gröbner basis in two variables.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Staircase {
    pub axes: [String; 2],
    /// The exponents, in the order of the basis.
    pub corners: Vec<[u32; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Drawing {
    Figure(Picture),
    Plot(Plot),
    Staircase(Staircase),
}
