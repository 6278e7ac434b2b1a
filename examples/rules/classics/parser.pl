% Parses from the bottom up, as Cocke, Younger and Kasami do. brackets(N) parses N pairs.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint token(+int, +any), rule(+any, +any, +any), span(+any, +int, +int).

once    @ span(Symbol, From, To) \ span(Symbol, From, To) <=> true.
leaf    @ token(At, Symbol) ==> To is At + 1, span(Symbol, At, To).
combine @ span(Left, From, Middle), span(Right, Middle, To), rule(Whole, Left, Right) ==>
    span(Whole, From, To).

brackets(N) :-
    rule(s, s, s), rule(s, open, close), rule(s, open, rest), rule(rest, s, close),
    pairs(0, N).

pairs(At, N) :-
    (   At >= 2 * N
    ->  true
    ;   token(At, open), Second is At + 1, token(Second, close), Next is At + 2, pairs(Next, N)
    ).
