//! Finding where and how one use of an equation turns one term into another.

use crate::rewriting::term::{
    Bindings, Cell, Matcher, Term, TermBuf, TermExt, Var, argument_order, instance, matches, plain,
    substitute_in_place, sum,
};
use crate::run::{Budget, Stop};

const HOLE: Cell = Cell::var((1 << 29) - 1);

/// A step in plain terms: the subterm of `before` at `offset` is an instance of the plain left side.
/// Modulo the laws, `before` and `after` are the terms that were given.
pub(crate) struct Located {
    pub before: TermBuf,
    pub offset: usize,
    pub after: TermBuf,
}

/// How replacing an instance of `from` by that of `to`, at one place, makes `before` into `after`.
pub(crate) fn locate(
    sides: (&Term, &Term),
    before: &Term,
    after: &Term,
    budget: &Budget,
) -> Result<Option<Located>, Stop> {
    let (mut old, mut new) = (before, after);
    let mut offset = 0;
    loop {
        if let Some((context, from, to)) = at_root(sides, old, new, budget)? {
            let context = plain(&before.replaced(offset, &context));
            let offset = context.iter().position(|&cell| cell == HOLE).unwrap_or(0);
            return Ok(Some(Located {
                before: context.replaced(offset, &from),
                offset,
                after: context.replaced(offset, &to),
            }));
        }
        let Some((skipped, old_argument, new_argument)) = only_difference(old, new) else { return Ok(None) };
        (old, new, offset) = (old_argument, new_argument, offset + skipped);
    }
}

/// The context, and the plain instances of both sides, for a step at the root or on a part of the root's sum.
fn at_root(
    (from, to): (&Term, &Term),
    old: &Term,
    new: &Term,
    budget: &Budget,
) -> Result<Option<(TermBuf, TermBuf, TermBuf)>, Stop> {
    if !from.has_laws() && !to.has_laws() && !old[0].is_ac() {
        budget.spend(2)?;
        let mut bindings = Bindings::default();
        let fits = matches(from, old, &mut bindings) && matches(to, new, &mut bindings);
        return Ok(fits.then(|| (vec![HOLE], plain(&instance(from, &bindings)), plain(&instance(to, &bindings)))));
    }
    let rest: Var = from.var_limit().max(to.var_limit());
    let (subject, mut found) = ([old, new].concat(), None);
    let mut record = |matcher: &mut Matcher<'_>| {
        let filled = |side: &Term| {
            let mut out = TermBuf::new();
            substitute_in_place(&plain(side), &mut out, |variable, out| {
                out.extend(plain(matcher.value(variable).unwrap_or_default()))
            });
            out
        };
        let context = matcher.value(rest).map_or(vec![HOLE], |rest| sum(old[0], [&[HOLE], rest]));
        found = Some((context, filled(from), filled(to)));
        Ok(true)
    };
    if !Matcher::new(budget).each(&[from, to].concat(), &subject, &mut record)? && old[0].is_ac() {
        let extended = [from, to].map(|side| sum(old[0], [side, &[Cell::var(rest)]]));
        Matcher::new(budget).each(&extended.concat(), &subject, &mut record)?;
    }
    Ok(found)
}

/// The one argument in which two terms with the same head differ: its offset in the first, and both forms.
fn only_difference<'a>(old: &'a Term, new: &'a Term) -> Option<(usize, &'a Term, &'a Term)> {
    if old[0].head() != new[0].head() {
        return None;
    }
    let (mut olds, mut news) = (old.args().peekable(), new.args().peekable());
    let (mut offset, mut lost, mut gained) = (1, None, None);
    while olds.peek().is_some() || news.peek().is_some() {
        let (takes_old, takes_new, differs) = match (olds.peek(), news.peek()) {
            // A lone argument is not compared, which keeps the walk down a deep word linear.
            (Some(first), Some(second)) if !old[0].is_commutative() => {
                (true, true, first.len() + 1 == old.len() || first != second)
            }
            (Some(first), Some(second)) => {
                let order = argument_order(first, second);
                (order.is_le(), order.is_ge(), order.is_ne())
            }
            (first, second) => (first.is_some(), second.is_some(), true),
        };
        let (first, second) = (olds.next_if(|_| takes_old), news.next_if(|_| takes_new));
        let repeated = differs
            && (first.is_some_and(|first| lost.replace((offset, first)).is_some())
                | second.is_some_and(|second| gained.replace(second).is_some()));
        if repeated {
            return None;
        }
        offset += first.map_or(0, <[Cell]>::len);
    }
    lost.zip(gained).map(|((offset, first), second)| (offset, first, second))
}
