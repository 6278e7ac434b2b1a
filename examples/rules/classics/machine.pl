% A register machine. count(N) runs a program that adds up the numbers from N down to 1.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint at(+int), cell(+any, +int), step(+int, +any, +any, +any).

add   @ step(L, add, From, To), cell(From, X) \ cell(To, Y), at(L) <=>
    Z is Y + X, cell(To, Z), Next is L + 1, at(Next).
sub   @ step(L, sub, From, To), cell(From, X) \ cell(To, Y), at(L) <=>
    Z is Y - X, cell(To, Z), Next is L + 1, at(Next).
jump  @ step(L, jump, _, Target) \ at(L) <=> at(Target).
taken @ step(L, if_zero, Cell, Target), cell(Cell, 0) \ at(L) <=> at(Target).
past  @ step(L, if_zero, _, _) \ at(L) <=> Next is L + 1, at(Next).
halt  @ step(L, halt, _, _) \ at(L) <=> true.

count(N) :-
    cell(n, N), cell(one, 1), cell(total, 0),
    step(1, if_zero, n, 5), step(2, add, n, total), step(3, sub, one, n), step(4, jump, none, 1),
    step(5, halt, none, none),
    at(1).
