% Disjoint sets, with path compression and union by rank. scatter(N) joins N elements at random.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint make(+int), union(+int, +int), find(+int, ?int), link(+int, +int),
                  root(+int, +int), parent(+int, +int).

make       @ make(A) <=> root(A, 0).
union      @ union(A, B) <=> find(A, X), find(B, Y), link(X, Y).
find_above @ parent(A, B), find(A, X) <=> find(B, X), parent(A, X).
find_root  @ root(A, _) \ find(A, X) <=> X = A.
link_same  @ link(A, A) <=> true.
link_left  @ link(A, B), root(A, N), root(B, M) <=> N >= M |
    Rank is max(N, M + 1), parent(B, A), root(A, Rank).
link_right @ link(A, B), root(A, N), root(B, M) <=> N < M | parent(A, B), root(B, M).

scatter(N) :- make_all(N), join(N, N).

make_all(N) :- ( N =:= 0 -> true ; make(N), Next is N - 1, make_all(Next) ).

join(Left, N) :-
    (   Left =:= 0
    ->  true
    ;   A is Left * 7919 mod N + 1, B is (Left * Left + 13) mod N + 1,
        union(A, B), Next is Left - 1, join(Next, N)
    ).
