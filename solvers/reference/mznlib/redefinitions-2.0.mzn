% The reference solver has bool_clause_reif, array_int_maximum and array_int_minimum, so they stay
% undefined here.
