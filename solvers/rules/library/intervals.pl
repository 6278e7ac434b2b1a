% Integers between bounds, as in `X in 1..9`. A variable needs its bounds before anything narrows.
:- module(intervals, [op(700, xfx, in), op(700, xfx, le), op(700, xfx, lt), op(700, xfx, ne),
                      op(450, xfx, ..),
                      (in)/2, (le)/2, (lt)/2, (ne)/2, add/3, label_intervals/1]).
:- use_module(library(chr)).
:- chr_constraint (in)/2, (le)/2, (lt)/2, (ne)/2, add/3, bounds/2.

in_known  @ X in Low..High <=> nonvar(X) | Low =< X, X =< High.
in_empty  @ _ in Low..High <=> Low > High | fail.
in_single @ X in Value..Value <=> X = Value.
in_wider  @ X in A..B \ X in C..D <=> C =< A, B =< D | true.
in_both   @ X in A..B, X in C..D <=> Low is max(A, C), High is min(B, D), X in Low..High.

% bounds(X, Range) looks up a variable's bounds.
bounds_known @ bounds(X, Range) <=> nonvar(X) | Range = X..X.
bounds_open  @ X in Own \ bounds(X, Range) <=> Range = Own.
bounds_none  @ bounds(_, Range) <=> Range = none.

le_known @ X le Y <=> nonvar(X), nonvar(Y) | X =< Y.
le_same  @ X le X <=> true.
le_from  @ X le Y ==> nonvar(X) | precede(X, 0, Y).
le_to    @ X le Y ==> nonvar(Y) | precede(X, 0, Y).
le_left  @ X le Y, X in _ ==> precede(X, 0, Y).
le_right @ X le Y, Y in _ ==> precede(X, 0, Y).

lt_known @ X lt Y <=> nonvar(X), nonvar(Y) | X < Y.
lt_same  @ X lt X <=> fail.
lt_from  @ X lt Y ==> nonvar(X) | precede(X, 1, Y).
lt_to    @ X lt Y ==> nonvar(Y) | precede(X, 1, Y).
lt_left  @ X lt Y, X in _ ==> precede(X, 1, Y).
lt_right @ X lt Y, Y in _ ==> precede(X, 1, Y).

ne_same  @ X ne X <=> fail.
ne_known @ X ne Y <=> nonvar(X), nonvar(Y) | true.
ne_turn  @ X ne Y <=> nonvar(X) | Y ne X.
ne_low   @ X ne Low, X in Low..High <=> Next is Low + 1, X in Next..High.
ne_high  @ X ne High, X in Low..High <=> Next is High - 1, X in Low..Next.

% add(X, Y, Z) is X + Y = Z.
add_sum   @ add(X, Y, Z) <=> nonvar(X), nonvar(Y) | Z is X + Y.
add_left  @ add(X, Y, Z) <=> nonvar(Y), nonvar(Z) | X is Z - Y.
add_right @ add(X, Y, Z) <=> nonvar(X), nonvar(Z) | Y is Z - X.
add_x     @ add(X, Y, Z), X in _ ==> narrow_sum(X, Y, Z).
add_y     @ add(X, Y, Z), Y in _ ==> narrow_sum(X, Y, Z).
add_z     @ add(X, Y, Z), Z in _ ==> narrow_sum(X, Y, Z).
add_x_is  @ add(X, Y, Z) ==> nonvar(X) | narrow_sum(X, Y, Z).
add_y_is  @ add(X, Y, Z) ==> nonvar(Y) | narrow_sum(X, Y, Z).
add_z_is  @ add(X, Y, Z) ==> nonvar(Z) | narrow_sum(X, Y, Z).

% X + Gap =< Y
precede(X, Gap, Y) :-
    bounds(X, Xs), bounds(Y, Ys),
    (   Xs = A..B, Ys = C..D
    ->  High is min(B, D - Gap), Low is max(C, A + Gap),
        X in A..High, Y in Low..D
    ;   true
    ).

narrow_sum(X, Y, Z) :-
    bounds(X, Xs), bounds(Y, Ys),
    ( Xs = A..B, Ys = C..D -> E is A + C, F is B + D, Z in E..F ; true ),
    narrow_difference(Z, X, Y),
    narrow_difference(Z, Y, X).

narrow_difference(Z, X, Y) :-
    bounds(Z, Zs), bounds(X, Xs),
    ( Zs = A..B, Xs = C..D -> E is A - D, F is B - C, Y in E..F ; true ).

% Halves each interval until its variable has a value.
label_intervals([]).
label_intervals([X|Xs]) :-
    (   nonvar(X)
    ->  label_intervals(Xs)
    ;   bounds(X, Range), ( Range = Low..High -> true ; instantiation_error(X) ),
        Middle is (Low + High) div 2, Next is Middle + 1,
        ( X in Low..Middle ; X in Next..High ),
        label_intervals([X|Xs])
    ).
