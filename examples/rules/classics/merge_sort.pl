% Sorts by merging chains of next(A, B). shuffled(N) sorts N different numbers.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint chain(+int, +int), next(+int, +int).

% chain(Level, Least) has 2^Level numbers.
join  @ chain(Level, A), chain(Level, B) <=> A < B | Higher is Level + 1, chain(Higher, A), next(A, B).
merge @ next(A, B) \ next(A, C) <=> B < C | next(B, C).

shuffled(N) :- ( N =:= 0 -> true ; X is N * 48271 mod 2147483647 * 16807 mod 2147483647,
                                   chain(0, X), Next is N - 1, shuffled(Next) ).
