% The reference solver has int_pow_fixed, so it stays undefined here.
