% A full adder, made of gates.
%
%   cptrace rules run adder.pl --query 'adder(A, B, 0, 1, Sum)'
:- use_module(library(booleans)).

adder(A, B, CarryIn, CarryOut, Sum) :-
    xor(A, B, Odd), and(A, B, Both),
    xor(Odd, CarryIn, Sum), and(Odd, CarryIn, Passed),
    or(Both, Passed, CarryOut).
