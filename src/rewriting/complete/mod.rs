//! Knuth-Bendix completion: from equations to rules that decide them.
//!
//! A [`Run`] completes under one ordering, which it may extend. A [`Search`] keeps many runs alive, with
//! different orientations, and gives its time to those that look closest to the end.
//! See Knuth and Bendix, "Simple word problems in universal algebras" (1970).

mod beyond;
mod diverge;
mod event;
mod modulo;
mod orient;
mod overlap;
mod queue;
mod run;
mod search;
mod system;
mod widening;

pub(crate) use diverge::growing_family;
pub(crate) use event::Event;
pub(crate) use orient::{Obstruction, Orienter, obstruction, order_for};
pub(crate) use overlap::{Overlap, Overlapper, overlaps};
pub(crate) use run::{Pause, Run, Start};
pub(crate) use search::{Ending, Search};
pub(crate) use system::check_complete;
