% A group in which every square is the identity is commutative.
% Status: Unsatisfiable
include('Axioms/groups.ax').
cnf(square, hypothesis, mult(X, X) = e).
cnf(commutes, negated_conjecture, mult(a, b) != mult(b, a)).
