//! A drawing that has been laid out, in pixels with the y axis down. SVG and LaTeX both paint from it.

use super::{figure, plot, staircase};
use crate::report::picture::Drawing;

pub(super) type Pixel = [f64; 2];

/// A colour on white paper and on a dark page, as `rrggbb`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Hue(pub &'static str, pub &'static str);

impl Hue {
    pub const PAPER: Self = Self("ffffff", "171b21");
    pub const INK: Self = Self("27313b", "dde3ea");
    pub const FAINT: Self = Self("7b8794", "8f9baa");
    pub const GRID: Self = Self("e4e8ed", "2b333d");
    pub const SHADE: Self = Self("dbe8f8", "22364f");
    pub const ACCENT: Self = Self("c2261d", "ff8478");
    pub const CURVES: [Self; 5] = [
        Self("1f66c1", "74b0ff"),
        Self("d07a00", "f5b04d"),
        Self("13876a", "4fd1ae"),
        Self("8347b9", "c79bf2"),
        Self("7d6544", "cdb38d"),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        [Self::PAPER, Self::INK, Self::FAINT, Self::GRID, Self::SHADE, Self::ACCENT].into_iter().chain(Self::CURVES)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub hue: Hue,
    pub width: f64,
    pub is_dashed: bool,
}

impl Pen {
    pub fn solid(hue: Hue, width: f64) -> Self {
        Self { hue, width, is_dashed: false }
    }
}

pub(super) enum Stroke {
    Line(Vec<Pixel>),
    Circle(Pixel, f64),
}

pub(super) enum Lettering {
    Words(String),
    /// The name of a point or a variable.
    Name(String),
    Polynomial(String),
}

/// Which part of a label stands at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) enum Mark {
    Strokes(Pen, Vec<Stroke>),
    Area(Hue, Vec<Pixel>),
    Dot {
        at: Pixel,
        radius: f64,
        hue: Hue,
        is_hollow: bool,
    },
    /// It stands on its baseline.
    Label {
        at: Pixel,
        anchor: Anchor,
        size: f64,
        hue: Hue,
        text: Lettering,
    },
}

pub(super) struct Canvas {
    pub width: f64,
    pub height: f64,
    pub title: String,
    /// From the background to the foreground.
    pub marks: Vec<Mark>,
}

impl Canvas {
    pub fn of(drawing: &Drawing) -> Self {
        match drawing {
            Drawing::Figure(picture) => figure::laid_out(picture),
            Drawing::Plot(plot) => plot::laid_out(plot),
            Drawing::Staircase(staircase) => staircase::laid_out(staircase),
        }
    }

    pub fn label(&mut self, at: Pixel, anchor: Anchor, size: f64, hue: Hue, text: Lettering) {
        self.marks.push(Mark::Label { at, anchor, size, hue, text });
    }

    pub fn lines(&mut self, pen: Pen, lines: impl IntoIterator<Item = Vec<Pixel>>) {
        self.marks.push(Mark::Strokes(pen, lines.into_iter().map(Stroke::Line).collect()));
    }
}

/// The first of 1, 2, 5, 10, 20 and so on, in any decade, that is at least `least`.
pub(super) fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|factor| factor * decade).into_iter().find(|&step| step >= least).unwrap_or(10.0 * decade)
}
