//! The instructions of the innermost machine.
//!
//! A call's frame starts with its arguments, and registers are handed out upwards. Wherever the collector can
//! run, all registers below the one being written hold nodes, so it needs no maps of the frames.

use crate::rewriting::evaluate::heap::Node;
use crate::rewriting::evaluate::system::Head;

pub(super) type Register = u32;
/// A label while the code is being written, then an index into it.
pub(super) type Target = u32;

/// The words between a caller's registers and the callee's: where to return to, and the caller's frame.
pub(super) const LINK: u32 = 2;
/// The arguments that a successful test loads.
pub(super) const LOADED: u32 = 2;
/// Where the outermost call returns to.
pub(super) const FINISH: Target = 0;

/// A call leaves its result in register `to`; a tail call reuses the frame.
#[derive(Clone, Copy)]
pub(super) enum Op {
    /// Goes on if the node has this head, with its first arguments loaded from register `to` on.
    Test {
        from: Register,
        head: Head,
        to: Register,
        otherwise: Target,
    },
    /// A test for `count` heads from `lowest` on, by a table of targets whose last entry is for all others.
    Switch {
        from: Register,
        to: Register,
        lowest: Head,
        count: u32,
        table: u32,
    },
    /// Loads all `count` arguments.
    Load {
        from: Register,
        to: Register,
        count: u32,
    },
    Equal {
        left: Register,
        right: Register,
        otherwise: Target,
    },
    /// Goes on if both are ground and they differ.
    Apart {
        left: Register,
        right: Register,
        otherwise: Target,
    },
    Constant {
        node: Node,
        to: Register,
    },
    Move {
        from: Register,
        to: Register,
    },
    Build1 {
        head: Head,
        to: Register,
        a: Register,
    },
    Build2 {
        head: Head,
        to: Register,
        a: Register,
        b: Register,
    },
    /// The arguments are in the registers from `to` on.
    Build {
        head: Head,
        to: Register,
        count: u32,
    },
    Call1 {
        entry: Target,
        to: Register,
        a: Register,
    },
    Call2 {
        entry: Target,
        to: Register,
        a: Register,
        b: Register,
    },
    Call3 {
        entry: Target,
        to: Register,
        a: Register,
        b: Register,
        c: Register,
    },
    /// The arguments are already in the callee's frame.
    Call {
        entry: Target,
        to: Register,
    },
    Tail1 {
        entry: Target,
        a: Register,
    },
    Tail2 {
        entry: Target,
        a: Register,
        b: Register,
    },
    Tail3 {
        entry: Target,
        a: Register,
        b: Register,
        c: Register,
    },
    Tail {
        entry: Target,
        from: Register,
        count: u32,
    },
    Return {
        from: Register,
    },
    ReturnConstant {
        node: Node,
    },
    /// `Build1` and `Return` in one.
    Return1 {
        head: Head,
        to: Register,
        a: Register,
    },
    Return2 {
        head: Head,
        to: Register,
        a: Register,
        b: Register,
    },
    /// No rule applies: returns the call itself.
    Stuck {
        head: Head,
        count: u32,
    },
    Finish,
}

impl Op {
    fn target(&mut self) -> Option<&mut Target> {
        match self {
            Self::Test { otherwise, .. } | Self::Equal { otherwise, .. } | Self::Apart { otherwise, .. } => {
                Some(otherwise)
            }
            Self::Call1 { entry, .. }
            | Self::Call2 { entry, .. }
            | Self::Call3 { entry, .. }
            | Self::Call { entry, .. }
            | Self::Tail1 { entry, .. }
            | Self::Tail2 { entry, .. }
            | Self::Tail3 { entry, .. }
            | Self::Tail { entry, .. } => Some(entry),
            _ => None,
        }
    }

    pub fn is_tail_call(self) -> bool {
        matches!(self, Self::Tail1 { .. } | Self::Tail2 { .. } | Self::Tail3 { .. } | Self::Tail { .. })
    }
}

/// The part of a rule that an instruction was written for.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub rule: u32,
    pub in_condition: bool,
    /// The symbol that it calls, if it is a call.
    pub callee: Head,
}

pub(super) struct Program {
    pub ops: Vec<Op>,
    pub origins: Vec<Origin>,
    pub tables: Vec<Target>,
    /// The place of each label. A symbol's head is the label of its code.
    pub labels: Vec<Target>,
    /// The most registers that a frame touches.
    pub frame: usize,
}

impl Program {
    pub fn new(heads: usize) -> Self {
        let (ops, origins) = (vec![Op::Finish], vec![Origin::default()]);
        Self { ops, origins, tables: Vec::new(), labels: vec![FINISH; heads], frame: 0 }
    }

    pub fn label(&mut self) -> Target {
        self.labels.push(FINISH);
        self.labels.len() as Target - 1
    }

    pub fn place(&mut self, label: Target) {
        self.labels[label as usize] = self.ops.len() as Target;
    }

    pub fn emit(&mut self, op: Op, origin: Origin) {
        self.ops.push(op);
        self.origins.push(origin);
    }

    /// Notes that the registers below `end` are in use, and a link or loaded arguments above them.
    pub fn touch(&mut self, end: Register) {
        self.frame = self.frame.max((end + LINK.max(LOADED)) as usize);
    }

    /// Replaces the labels by their places.
    pub fn link(&mut self) {
        for target in self.ops.iter_mut().filter_map(Op::target).chain(&mut self.tables) {
            *target = self.labels[*target as usize];
        }
    }
}
