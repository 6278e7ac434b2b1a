f(5, X), Y is X ** 20 // 7 mod 0x1F + sqrt(2.5e3), assertz((d(Z) :- Z = `ab`)), d(W), atom_codes(A, W), T =.. [A, {X}], sort(0, @>=, [T, 'q\n', Y], S)
:- dynamic d/1.
/* Factorials. */
f(0, 1) :- !.
f(N, F) :- ( N > 0 -> M is N - 1, call(f, M, G), F is N * G ; throw(negative) ).
