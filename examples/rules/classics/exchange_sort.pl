% Sorts an array by swapping any two cells that are out of order: reversed(N).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint cell(+int, +int).

swap @ cell(I, V), cell(J, W) <=> I < J, V > W | cell(I, W), cell(J, V).

reversed(N) :- fill(1, N).

fill(I, N) :- ( I > N -> true ; V is N - I, cell(I, V), Next is I + 1, fill(Next, N) ).
