% Gates over 0 and 1. The last argument is the output.
:- module(booleans, [neg/2, and/3, or/3, xor/3, implies/2, label_booleans/1]).
:- use_module(library(chr)).
:- chr_constraint neg/2, and/3, or/3, xor/3, implies/2.

neg_of_0 @ neg(0, Y) <=> Y = 1.
neg_of_1 @ neg(1, Y) <=> Y = 0.
neg_is_0 @ neg(X, 0) <=> X = 1.
neg_is_1 @ neg(X, 1) <=> X = 0.
neg_same @ neg(X, X) <=> fail.

and_left_0  @ and(0, _, Z) <=> Z = 0.
and_right_0 @ and(_, 0, Z) <=> Z = 0.
and_left_1  @ and(1, Y, Z) <=> Z = Y.
and_right_1 @ and(X, 1, Z) <=> Z = X.
and_is_1    @ and(X, Y, 1) <=> X = 1, Y = 1.
and_same    @ and(X, X, Z) <=> Z = X.

or_left_1  @ or(1, _, Z) <=> Z = 1.
or_right_1 @ or(_, 1, Z) <=> Z = 1.
or_left_0  @ or(0, Y, Z) <=> Z = Y.
or_right_0 @ or(X, 0, Z) <=> Z = X.
or_is_0    @ or(X, Y, 0) <=> X = 0, Y = 0.
or_same    @ or(X, X, Z) <=> Z = X.

xor_left_0     @ xor(0, Y, Z) <=> Z = Y.
xor_right_0    @ xor(X, 0, Z) <=> Z = X.
xor_is_0       @ xor(X, Y, 0) <=> X = Y.
xor_left_1     @ xor(1, Y, Z) <=> neg(Y, Z).
xor_right_1    @ xor(X, 1, Z) <=> neg(X, Z).
xor_is_1       @ xor(X, Y, 1) <=> neg(X, Y).
xor_same       @ xor(X, X, Z) <=> Z = 0.
xor_left_kept  @ xor(X, Y, X) <=> Y = 0.
xor_right_kept @ xor(X, Y, Y) <=> X = 0.

implies_from_0 @ implies(0, _) <=> true.
implies_from_1 @ implies(1, Y) <=> Y = 1.
implies_to_0   @ implies(X, 0) <=> X = 0.
implies_to_1   @ implies(_, 1) <=> true.
implies_same   @ implies(X, X) <=> true.

label_booleans([]).
label_booleans([X|Xs]) :-
    ( nonvar(X) -> true ; ( X = 0 ; X = 1 ) ),
    label_booleans(Xs).
