% A group need not be commutative.
% Status: CounterSatisfiable
include('Axioms/groups.ax').
fof(commutes, conjecture, ! [X, Y] : mult(X, Y) = mult(Y, X)).
