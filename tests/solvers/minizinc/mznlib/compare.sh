#!/usr/bin/env bash
# Checks one of cptrace's solvers, with its MiniZinc library, against MiniZinc's own decompositions.
#
# Usage: compare.sh CPTRACE gecode|reference [CASE.mzn...]
#
# Each case (by default all of cases/*.mzn) must have the same solutions with the
# library as with `--solver gecode -G std`, and the library must cause no warning.
# A case can contain these lines:
#
#   % variants: N           solve it N times, with `variant` set to 1..N
#   % unsatisfiable: I J    these variants have no solution; all others have one
#   % native: NAME...       variant 1 has these constraints in its FlatZinc for Gecode
#   % native I: NAME...     the same for variant I
#   bool: reference;        true only in the run with std, so that the case can give
#                           a plain formulation where std has none that works
#
# If CPTRACE_TEST_CACHE names a folder, the solutions of the decompositions are kept there.
set -euo pipefail
export LC_ALL=C

if (($# < 2)) || [[ ! -x $1 ]]; then
  echo "usage: $0 CPTRACE gecode|reference [CASE.mzn...]" >&2
  exit 2
fi
cptrace=$1
solver=$2
shift 2
if (($# == 0)); then
  set -- "$(dirname "${BASH_SOURCE[0]}")"/cases/*.mzn
fi
for program in minizinc fzn-gecode; do
  if ! command -v "$program" >/dev/null; then
    echo "$0: $program is not on PATH" >&2
    exit 2
  fi
done

version=$(minizinc --version)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# directive MODEL KEY: prints what follows each "% KEY:" in the model.
directive() {
  sed -n "s/^% $2: *//p" "$1"
}

# enumerate SIDE COMMAND...: writes all solutions to $work/SIDE, one a line and
# sorted. Repeats are dropped, as a decomposition's own variables can cause them.
enumerate() {
  local side=$1
  shift
  if ! "$@" --all-solutions --time-limit 20000 >"$work/out" 2>"$work/$side.err" ||
    ! grep -Eqx '==========|=====UNSATISFIABLE=====' "$work/out"; then
    echo "the $side run did not finish"
    tail -n 5 "$work/out" "$work/$side.err"
    return 1
  fi
  awk '$0 == "----------" { print "{" solution " }"; solution = ""; next }
       { solution = solution " " $0 }' "$work/out" | sort -u >"$work/$side"
}

# enumerate_reference MODEL COMMAND...: the same for the reference side, which depends only on the
# command, the case and MiniZinc.
enumerate_reference() {
  local kept
  kept=${CPTRACE_TEST_CACHE:-$work}/$({ echo "$version ${*:2}" && cat "$1" "$0"; } | md5sum | cut -c 1-32)
  if [[ ! -f $kept ]]; then
    enumerate reference "${@:2}" || return 1
    mkdir -p "$(dirname "$kept")"
    cp "$work/reference" "$kept.$$" && mv "$kept.$$" "$kept"
  fi
  cp "$kept" "$work/reference"
}

# check MODEL VARIANT: prints the reason and returns 1 if the variant fails.
check() {
  local model=$1 variant=$2 name natives expected=satisfiable found=satisfiable
  local ours=("$cptrace" record --solver "$solver" --level none -o "$work/run.cptrace" "$model")
  local theirs=(minizinc --solver gecode -G std "$model")
  if grep -q '^% variants:' "$model"; then
    ours+=(-D "variant=$variant")
    theirs+=(-D "variant=$variant")
  fi
  if grep -q '^bool: reference;' "$model"; then
    ours+=(-D reference=false)
    theirs+=(-D reference=true)
  fi

  enumerate library "${ours[@]}" || return 1
  enumerate_reference "$model" "${theirs[@]}" || return 1

  if ! diff "$work/reference" "$work/library" >"$work/diff"; then
    echo "the solutions differ (<: only the reference, >: only the library)"
    head -n 8 "$work/diff"
    return 1
  fi

  # Two empty sets agree, so a mistake in a case could otherwise pass unseen.
  if directive "$model" unsatisfiable | grep -qw "$variant"; then expected=unsatisfiable; fi
  [[ -s $work/library ]] || found=unsatisfiable
  if [[ $found != "$expected" ]]; then
    echo "it is $found, and should be $expected"
    return 1
  fi

  # MiniZinc warns of any model that it finds unsatisfiable while compiling.
  if [[ $found == satisfiable ]] && grep -qE '/(mznlib|reference)/[^/]*\.mzn' "$work/library.err"; then
    echo "the library causes a warning"
    head -n 8 "$work/library.err"
    return 1
  fi

  [[ $solver == gecode ]] || return 0
  "$cptrace" info "$work/run.cptrace" --flatzinc >"$work/model.fzn"
  natives=$(directive "$model" "native $variant")
  if ((variant == 1)); then natives+=" $(directive "$model" native)"; fi
  for name in $natives; do
    if ! grep -q "^constraint $name(" "$work/model.fzn"; then
      echo "$name is not in the FlatZinc"
      return 1
    fi
  done
}

checked=0
failed=0
for model in "$@"; do
  variants=$(directive "$model" variants)
  for ((variant = 1; variant <= ${variants:-1}; variant++)); do
    checked=$((checked + 1))
    if ! reason=$(check "$model" "$variant"); then
      failed=$((failed + 1))
      echo "FAIL $(basename "$model"), variant $variant: $reason"
    fi
  done
done

echo "$checked checked, $failed failed"
((checked > 0 && failed == 0))
