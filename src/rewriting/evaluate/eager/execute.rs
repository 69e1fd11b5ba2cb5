//! The inner loop of the innermost machine. It never grows anything: it pauses and says what it needs.

use super::code::{LINK, LOADED, Op, Program};
use crate::rewriting::evaluate::heap::{Heap, NOT_A_NODE, PADDING};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    /// The next instruction.
    pub next: usize,
    /// Where the current frame starts on the stack.
    pub base: usize,
    /// The calls that may be made before a pause.
    pub fuel: u64,
    /// The calls that no rule applied to.
    pub stuck: u64,
}

pub(super) enum Pause {
    Finished,
    /// The instruction at `site` has made a call, which used the last fuel or came near the end of the stack.
    Called {
        site: usize,
    },
    /// The next instruction needs `words` more heap. The stack holds nodes up to `live`.
    HeapFull {
        live: usize,
        words: usize,
    },
    Stopped(Stop),
}

#[inline(never)]
pub(super) fn execute(
    program: &Program,
    state: &mut State,
    stack: &mut [u32],
    heap: &mut Heap,
    budget: &Budget,
) -> Pause {
    let State { mut next, mut base, mut fuel, .. } = *state;
    let (ops, words, mut top) = (&program.ops[..], &mut heap.words[..], heap.top);
    let last_base = stack.len() - program.frame;
    let pause = 'run: loop {
        macro_rules! register {
            ($register:expr) => {
                stack[base + $register as usize]
            };
        }
        macro_rules! load {
            ($arguments:expr, $to:expr) => {{
                let to = base + $to as usize;
                stack[to..to + LOADED as usize].copy_from_slice($arguments);
            }};
        }
        macro_rules! build {
            ($live:expr, $node:expr) => {{
                let node = $node;
                let Some(room) = words.get_mut(top..top + node.len() + PADDING) else {
                    break 'run Pause::HeapFull { live: base + $live as usize, words: node.len() };
                };
                room[..node.len()].copy_from_slice(&node);
                top += node.len();
                (top - node.len()) as u32
            }};
        }
        macro_rules! build_from_registers {
            ($head:expr, $first:expr, $count:expr) => {{
                let (first, count) = (base + $first as usize, $count as usize);
                let Some(room) = words.get_mut(top..top + 1 + count + PADDING) else {
                    break 'run Pause::HeapFull { live: first + count, words: 1 + count };
                };
                room[0] = $head;
                room[1..=count].copy_from_slice(&stack[first..first + count]);
                top += 1 + count;
                (top - 1 - count) as u32
            }};
        }
        macro_rules! enter {
            ($entry:expr, $stack_is_low:expr) => {{
                let site = std::mem::replace(&mut next, $entry as usize);
                fuel -= 1;
                if fuel == 0 || $stack_is_low {
                    break 'run Pause::Called { site };
                }
                continue;
            }};
        }
        macro_rules! call {
            ($entry:expr, $to:expr $(, $argument:expr)*) => {{
                let frame = [NOT_A_NODE | (next + 1) as u32, NOT_A_NODE | base as u32 $(, register!($argument))*];
                base += $to as usize;
                stack[base..base + frame.len()].copy_from_slice(&frame);
                base += LINK as usize;
                enter!($entry, base > last_base)
            }};
        }
        macro_rules! tail_call {
            ($entry:expr $(, $argument:expr)*) => {{
                let arguments = [$(register!($argument)),*];
                stack[base..base + arguments.len()].copy_from_slice(&arguments);
                enter!($entry, false)
            }};
        }
        macro_rules! leave {
            ($result:expr) => {{
                let result = $result;
                let link = &mut stack[base - LINK as usize..base];
                next = (std::mem::replace(&mut link[0], result) & !NOT_A_NODE) as usize;
                base = (link[1] & !NOT_A_NODE) as usize;
                continue;
            }};
        }
        macro_rules! require {
            ($holds:expr, $otherwise:expr) => {
                match $holds {
                    Ok(true) => {}
                    Ok(false) => {
                        next = $otherwise as usize;
                        continue;
                    }
                    Err(stop) => break 'run Pause::Stopped(stop),
                }
            };
        }
        match ops[next] {
            Op::Test { from, head, to, otherwise } => {
                let node = register!(from) as usize;
                let node = &words[node..node + 1 + LOADED as usize];
                require!(Ok(node[0] == head), otherwise);
                load!(&node[1..], to);
            }
            Op::Switch { from, to, lowest, count, table } => {
                let node = register!(from) as usize;
                let node = &words[node..node + 1 + LOADED as usize];
                load!(&node[1..], to);
                next = program.tables[(table + node[0].wrapping_sub(lowest).min(count)) as usize] as usize;
                continue;
            }
            Op::Load { from, to, count } => {
                let arguments = &words[register!(from) as usize + 1..][..count as usize];
                stack[base + to as usize..][..count as usize].copy_from_slice(arguments);
            }
            Op::Equal { left, right, otherwise } => {
                let (left, right) = (register!(left), register!(right));
                if left != right {
                    require!(Ok(words[left as usize] == words[right as usize]), otherwise);
                    require!(heap.walker.equal(words, left, right, budget), otherwise);
                }
            }
            Op::Apart { left, right, otherwise } => {
                let (left, right) = (register!(left), register!(right));
                require!(Ok(left != right), otherwise);
                if words[left as usize] == words[right as usize] || !heap.walker.all_ground() {
                    require!(heap.walker.apart(words, left, right, budget), otherwise);
                }
            }
            Op::Constant { node, to } => register!(to) = node,
            Op::Move { from, to } => register!(to) = register!(from),
            Op::Build1 { head, to, a } => register!(to) = build!(to, [head, register!(a)]),
            Op::Build2 { head, to, a, b } => register!(to) = build!(to, [head, register!(a), register!(b)]),
            Op::Build { head, to, count } => register!(to) = build_from_registers!(head, to, count),
            Op::Call1 { entry, to, a } => call!(entry, to, a),
            Op::Call2 { entry, to, a, b } => call!(entry, to, a, b),
            Op::Call3 { entry, to, a, b, c } => call!(entry, to, a, b, c),
            Op::Call { entry, to } => call!(entry, to),
            Op::Tail1 { entry, a } => tail_call!(entry, a),
            Op::Tail2 { entry, a, b } => tail_call!(entry, a, b),
            Op::Tail3 { entry, a, b, c } => tail_call!(entry, a, b, c),
            Op::Tail { entry, from, count } => {
                (0..count).for_each(|index| register!(index) = register!(from + index));
                enter!(entry, false)
            }
            Op::Return { from } => leave!(register!(from)),
            Op::ReturnConstant { node } => leave!(node),
            Op::Return1 { head, to, a } => leave!(build!(to, [head, register!(a)])),
            Op::Return2 { head, to, a, b } => leave!(build!(to, [head, register!(a), register!(b)])),
            Op::Stuck { head, count } => {
                let node = if count == 0 { head } else { build_from_registers!(head, 0, count) };
                state.stuck += 1;
                leave!(node)
            }
            Op::Finish => break Pause::Finished,
        }
        next += 1;
    };
    (state.next, state.base, state.fuel, heap.top) = (next, base, fuel, top);
    pause
}
