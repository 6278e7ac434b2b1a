% Two puzzles for SWI-Prolog's library(clpfd). docs/prolog.md shows how to trace them.
:- use_module(library(clpfd)).

money([S, E, N, D, M, O, R, Y]) :-
    [S, E, N, D, M, O, R, Y] ins 0..9,
    all_different([S, E, N, D, M, O, R, Y]),
    S #\= 0,
    M #\= 0,
    1000*(S + M) + 100*(E + O) + 10*(N + R) + D + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    label([S, E, N, D, M, O, R, Y]).

queens(Size, Queens) :-
    length(Queens, Size),
    Queens ins 1..Size,
    safe(Queens),
    labeling([ff], Queens).

safe([]).
safe([Queen|Others]) :-
    foldl(apart(Queen), Others, 1, _),
    safe(Others).

apart(Queen, Other, Distance, Next) :-
    Queen #\= Other,
    abs(Queen - Other) #\= Distance,
    Next is Distance + 1.
