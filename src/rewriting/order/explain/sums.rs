//! How AC-RPO and AC-KBO decide between two applications of one commutative symbol.

use super::Writer;
use crate::report::{Text, count, text};
use crate::rewriting::order::PathOrder;
use crate::rewriting::order::summands::{Summands, Syntactic};
use crate::rewriting::order::sums::{Id, Judge};
use crate::rewriting::term::{Sym, Term, TermBuf, TermExt, sum};
use crate::run::Stop;

/// A reason in words, and the comparisons that it rests on.
pub(super) type Case = (Text, Vec<(TermBuf, TermBuf)>);

/// No more comparisons than this are given for one reason; later ones would be left out anyway.
const MAX_PREMISES: usize = super::MAX_LINES + 1;

impl Writer<'_, '_> {
    /// The case of AC-RPO for two sums under `root` that are not equivalent.
    pub(super) fn sums(&mut self, order: &PathOrder, root: Sym, s: &Term, t: &Term) -> Result<Case, Stop> {
        let opening = text!["both have the AC root ", self.symbol(root)];
        let mut summands = Summands::new(order, self.budget);
        let (left, right) = summands.uncancelled(s, t)?;
        if left.is_empty() || right.is_empty() {
            let side = if right.is_empty() { "left" } else { "right" };
            return Ok((text![opening, ", and once equal arguments cancel, only the ", side, " has any"], Vec::new()));
        }
        if left.len() < s.args().count() {
            let [s, t] = [&left, &right].map(|ids| sum(s[0], ids.iter().map(|&id| summands.term(id))));
            return Ok((text![opening, ", and equal arguments cancel"], vec![(s, t)]));
        }
        let (outranks, (mut reason, mut premises)) = self.outranks(&mut summands, root, &left, &right)?;
        if outranks {
            let (mut failure, before) = (None, premises.len());
            for opened in openings(order, root, t) {
                if order.at_least(s, &opened, self.budget)?.is_none_or(|found| found.is_eq()) {
                    failure = Some(opened);
                    break;
                }
                premises.extend((premises.len() < MAX_PREMISES).then(|| (s.to_vec(), opened)));
            }
            let Some(opened) = failure else {
                let stays = "; it stays ahead when an argument on the right gives way to one of its own";
                return Ok((text![opening, ", ", reason, if premises.len() > before { stays } else { "" }], premises));
            };
            reason = text!["but the left must stay ahead when an argument on the right gives way to one of its own"];
            premises = vec![(s.to_vec(), opened)];
        }
        for opened in openings(order, root, s) {
            let shrinks = "the left shrinks when an argument gives way to one of its own, ";
            match order.at_least(&opened, t, self.budget)? {
                Some(found) if found.is_eq() => return Ok((text![shrinks, "and becomes the right"], Vec::new())),
                Some(_) => return Ok((text![shrinks, "and is still greater"], vec![(opened, t.to_vec())])),
                None => {}
            }
        }
        let no_help = "; nor does it help to put an argument's own argument in its place on the left";
        Ok((
            text![opening, ", ", reason, if openings(order, root, s).next().is_some() { no_help } else { "" }],
            premises,
        ))
    }

    /// How AC-KBO breaks a tie between two applications of the commutative symbol `root`.
    pub(super) fn tie(&mut self, order: &impl Syntactic, root: Sym, s: &Term, t: &Term) -> Result<Case, Stop> {
        let mut summands = Summands::new(order, self.budget);
        let (left, right) = summands.uncancelled(s, t)?;
        let (kind, (_, (reason, premises))) = match s[0].is_ac() {
            true => ("AC", self.outranks(&mut summands, root, &left, &right)?),
            false => ("commutative", self.dominates(&mut summands, &left, &right)?),
        };
        let cancelled = if left.len() < s.args().count() { ", equal arguments cancel, " } else { ", " };
        Ok((text!["both have the ", kind, " root ", self.symbol(root), cancelled, reason], premises))
    }

    /// [`Judge::outranks`], with its reason.
    fn outranks(
        &mut self,
        summands: &mut Summands<impl Syntactic>,
        root: Sym,
        left: &[Id],
        right: &[Id],
    ) -> Result<(bool, Case), Stop> {
        let (name, mut premises) = (self.symbol(root), Vec::new());
        for &b in right {
            if summands.is_small(root, b) {
                continue;
            }
            let Some(a) = first(left, |a| summands.covers(root, a, b))? else {
                let rival = match summands.root(b).filter(|_| !summands.is_big(root, b)) {
                    Some(own) => text![name.clone(), " or at least ", self.symbol(own)],
                    None => text![name.clone()],
                };
                let is = if summands.root(b).is_none() { " is a variable" } else { " has no root below it" };
                let b = self.term(summands.term(b));
                let reason = text!["but ", b, is, ", so it needs a greater argument on the left"];
                return Ok((false, (text![reason, " with a root above ", rival], Vec::new())));
            };
            premises.push((summands.term(a).to_vec(), summands.term(b).to_vec()));
        }
        let covered = match premises.is_empty() {
            true => text!["each argument on the right has a root below ", name.clone()],
            false => {
                text!["each argument on the right has a root below ", name.clone(), " or a greater one on the left"]
            }
        };
        if let Some(a) = first(left, |a| Ok(summands.is_big(root, a)))? {
            let reason = text![covered, ", and ", self.term(summands.term(a)), " on the left has a root above ", name];
            return Ok((true, (reason, premises)));
        }
        let counts = format!("the left has {} and the right {}", count(left.len(), "argument"), right.len());
        if left.len() > right.len() {
            return Ok((true, (text![covered, ", and ", counts], premises)));
        }
        if left.len() < right.len() {
            return Ok((false, (text!["but ", counts, ", and none on the left has a root above ", name], Vec::new())));
        }
        let (holds, (reason, premises)) = self.dominates(summands, left, right)?;
        Ok((holds, (text!["they have as many arguments, none with a root above ", name, ", ", reason], premises)))
    }

    /// [`Judge::dominates`], with its reason.
    fn dominates(
        &mut self,
        summands: &mut Summands<impl Syntactic>,
        left: &[Id],
        right: &[Id],
    ) -> Result<(bool, Case), Stop> {
        let mut premises = Vec::new();
        for &b in right {
            let Some(a) = first(left, |a| summands.greater(a, b))? else {
                let reason = text!["but no argument on the left exceeds ", self.term(summands.term(b))];
                return Ok((false, (reason, Vec::new())));
            };
            premises.push((summands.term(a).to_vec(), summands.term(b).to_vec()));
        }
        Ok((true, (text!["and each argument on the right is below one on the left"], premises)))
    }
}

/// The sums in which one argument of `term` whose root is not above `root` gives way to one of its own.
fn openings(order: &PathOrder, root: Sym, term: &Term) -> impl Iterator<Item = TermBuf> {
    let opens = move |f| order.precedence.compare(f, root).is_none_or(|found| found.is_lt());
    let places = term.args().enumerate().filter(move |(_, summand)| summand.root().is_some_and(opens));
    places.flat_map(move |(place, summand)| {
        summand.args().map(move |inner| {
            sum(term[0], term.args().enumerate().map(|(index, other)| if index == place { inner } else { other }))
        })
    })
}

fn first(ids: &[Id], mut test: impl FnMut(Id) -> Result<bool, Stop>) -> Result<Option<Id>, Stop> {
    super::path::find(ids.iter().copied(), |&id| test(id))
}
