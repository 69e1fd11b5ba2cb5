% Two is even. The proof needs only the unit formulas.
% Status: Theorem
fof(addition, axiom, ! [X] : (plus(zero, X) = X & ! [Y] : plus(s(X), Y) = s(plus(X, Y)))).
fof(doubles, axiom, ! [X] : even(plus(X, X))).
fof(alternates, axiom, ! [X] : (even(X) <~> even(s(X)))).
fof(two_is_even, conjecture, even(s(s(zero)))).
