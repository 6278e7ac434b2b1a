% Rules that print as they fire, so that their order can be compared with SWI-Prolog's.
:- use_module(library(chr)).
:- chr_type colour ---> red ; green.
:- chr_constraint p/2, q/2, a/1, k/1, r/1, s/1, t/1, u/1, inside/1, probe/1, first/1, second/1,
                  seen(?int), limit(+), shape(?colour), pick/1, tally/1, item/1.
:- dynamic counter/1, fact/2.
:- op(700, xfx, ~>).

p(X, N) <=> nonvar(X) | writeln(p(N)).
q(X, N) <=> nonvar(X) | writeln(q(N)).
a(X), a(Y) <=> writeln(a(X, Y)).
k(X) \ k(Y) <=> writeln(k(X, Y)).
r(X), s(Y), t(Z) ==> ground(X-Y-Z) | writeln(r(X, Y, Z)).
u(X), u(Y), u(Z) <=> writeln(u(X, Y, Z)).

nested  @ inside(f(X, N)), probe(X) ==> writeln(N).
passive @ first(X) # Id, second(X) ==> writeln(both) pragma passive(Id).
general @ limit(L), seen(X) ==> nonvar(X), member(Y, L), Y > X, ! | writeln(X ~> Y).
choice  @ pick(X) <=> ( X = 1 ; X = 2, pick(_) ; between(3, 4, X) ), X < 4, !.
sum     @ item(N), tally(S) <=> T is S + N, tally(T).

counter(0).
fact(a, 1).
fact(b, 2).
fact(X, N) :- X == c, ( N = 3 ; N = 4 ).
bump :- retract(counter(N)), M is N + 1, assertz(counter(M)).

size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
sign_of(X, S) :- ( X > 0 -> S = plus ; X < 0 -> S = minus ; S = zero ).
first_of(X) :- member(X, [1, 2, 3]), X > 1, !.
first_of(9).
unused :- no_such_built_in(1).
