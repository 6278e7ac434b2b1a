% The distances between all pairs of nodes. ring(N) makes a graph with two edges from each node.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint edge(+int, +int, +int), path(+int, +int, +int).

longer @ path(A, B, Short) \ path(A, B, Long) <=> Short =< Long | true.
single @ edge(A, B, Length) ==> path(A, B, Length).
extend @ edge(A, B, First), path(B, C, Rest) ==> A \== C | Length is First + Rest, path(A, C, Length).

ring(N) :- edges(N, N).

edges(A, N) :-
    (   A =:= 0
    ->  true
    ;   B is A mod N + 1, C is A * 5 mod N + 1, Length is A * 3 mod 7 + 1,
        edge(A, B, 2), edge(A, C, Length), Next is A - 1, edges(Next, N)
    ).
