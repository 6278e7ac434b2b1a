% Variables over lists of values, as in `X in [red, green]`. le and lt need numbers.
:- module(domains, [op(700, xfx, in), op(700, xfx, le), op(700, xfx, lt), op(700, xfx, ne),
                    (in)/2, (le)/2, (lt)/2, (ne)/2, all_different/1, label_domains/1]).
:- use_module(library(chr)).
:- chr_constraint (in)/2, (le)/2, (lt)/2, (ne)/2, choose/1.

in_known  @ X in Values <=> nonvar(X) | memberchk(X, Values).
in_empty  @ _ in [] <=> fail.
in_single @ X in [Value] <=> X = Value.
in_wider  @ X in Old \ X in New <=> subset(Old, New) | true.
in_both   @ X in New, X in Old <=> intersection(Old, New, Both), X in Both.

le_known @ X le Y <=> nonvar(X), nonvar(Y) | X =< Y.
le_same  @ X le X <=> true.
le_from  @ X le Y, Y in Ys <=> nonvar(X) | include(=<(X), Ys, Left), Y in Left.
le_to    @ X le Y, X in Xs <=> nonvar(Y) | include(>=(Y), Xs, Left), X in Left.
le_both  @ X le Y, X in Xs, Y in Ys ==> keep_order(=<, >=, X, Xs, Y, Ys).

lt_known @ X lt Y <=> nonvar(X), nonvar(Y) | X < Y.
lt_same  @ X lt X <=> fail.
lt_from  @ X lt Y, Y in Ys <=> nonvar(X) | include(<(X), Ys, Left), Y in Left.
lt_to    @ X lt Y, X in Xs <=> nonvar(Y) | include(>(Y), Xs, Left), X in Left.
lt_both  @ X lt Y, X in Xs, Y in Ys ==> keep_order(<, >, X, Xs, Y, Ys).

ne_same  @ X ne X <=> fail.
ne_known @ X ne Y <=> nonvar(X), nonvar(Y) | X \= Y.
ne_turn  @ X ne Y <=> nonvar(X) | Y ne X.
ne_value @ X ne Y, X in Xs <=> nonvar(Y) | delete(Xs, Y, Left), X in Left.

choose_known @ choose(X) <=> nonvar(X) | true.
choose_value @ X in Values \ choose(X) <=> member(X, Values).

keep_order(Below, Above, X, Xs, Y, Ys) :-
    min_list(Xs, Least), max_list(Ys, Most),
    include(call(Above, Most), Xs, XsLeft), X in XsLeft,
    include(call(Below, Least), Ys, YsLeft), Y in YsLeft.

all_different([]).
all_different([X|Xs]) :- maplist(ne(X), Xs), all_different(Xs).

label_domains(Variables) :- maplist(choose, Variables).
