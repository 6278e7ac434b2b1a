% A partial order. cycle(N) puts N variables in a ring, and so makes them equal.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint leq/2.

reflexivity  @ leq(X, X) <=> true.
antisymmetry @ leq(X, Y), leq(Y, X) <=> X = Y.
idempotence  @ leq(X, Y) \ leq(X, Y) <=> true.
transitivity @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

cycle(N) :- length([First|Others], N), chain(Others, First, Last), leq(Last, First).

chain([], Last, Last).
chain([Next|Rest], Previous, Last) :- leq(Previous, Next), chain(Rest, Next, Last).
