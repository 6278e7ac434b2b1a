% Euclid's greatest common divisor, by subtraction.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint gcd(+int).

zero     @ gcd(0) <=> true.
subtract @ gcd(N) \ gcd(M) <=> N =< M | Rest is M - N, gcd(Rest).
