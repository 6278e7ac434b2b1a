% The reference solver has all of FlatZinc's integer and Boolean built-ins. Sets become Booleans.
include "nosets.mzn";
