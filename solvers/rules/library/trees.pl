% Equations between rational trees, which may be infinite, as in `X eq f(X)`.
%
% A variable is bound to its term unless that would make a cycle. Then the equation stays. Of two
% equations for one variable the smaller is kept, and that is why the rules end.
:- module(trees, [op(700, xfx, eq), (eq)/2]).
:- use_module(library(chr)).
:- chr_constraint (eq)/2.

same      @ T eq T <=> true.
turn      @ T eq X <=> nonvar(T), var(X) | X eq T.
decompose @ S eq T <=> nonvar(S) |
    S =.. [Name|Ss], T =.. [Name|Ts], maplist(eq, Ss, Ts).
confront  @ X eq S \ X eq T <=> var(X), nonvar(S), nonvar(T), size(S, Less), size(T, More), Less =< More |
    S eq T.
bind      @ X eq T <=> var(X), term_variables(T, Inside), \+ ( member(Y, Inside), Y == X ) | X = T.

size(T, Size) :- ( compound(T) -> T =.. [_|Parts], foldl(add_size, Parts, 1, Size) ; Size = 1 ).
add_size(T, Before, After) :- size(T, Own), After is Before + Own.
