% A debt runs for some months at a monthly rate, with a repayment each month, and leaves a balance.
% The rate must be known. Any of the others may be asked for:
%
%   cptrace rules run mortgage.pl -n 1 --decimals 2 --query 'mortgage(100000, 360, 0.01, 1025, S)'
:- use_module(library(chr)).
:- use_module(library(linear)).
:- chr_constraint mortgage/5.

month @ mortgage(Debt, Months, Rate, Repayment, Balance) <=>
    (   {Months = 0, Debt = Balance}
    ;   {Months > 0, Left = Months - 1, Next = Debt + Debt * Rate - Repayment},
        mortgage(Next, Left, Rate, Repayment, Balance)
    ).
