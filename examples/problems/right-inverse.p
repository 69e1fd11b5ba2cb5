% In a group, every element has a right inverse.
% Status: Theorem
include('Axioms/groups.ax').
fof(right_inverse, conjecture, ! [X] : ? [Y] : mult(X, Y) = e).
