#!/usr/bin/env bash
# Runs the threaded parts of a cptrace that was built with ThreadSanitizer, which fails on a race.
# Usage: run.sh CPTRACE
set -euo pipefail
cptrace=$(realpath "$1")
here=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
examples=$here/../../examples
grep -q __tsan_init "$cptrace" || { echo "$1 has no ThreadSanitizer" >&2 && exit 2; }

work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$work"' EXIT
cd "$work"
export TSAN_OPTIONS="halt_on_error=1 log_path=$work/race"
export XDG_CONFIG_HOME=$work XDG_CACHE_HOME=$work CPTRACE_TOOLS=
queens=("$examples/queens.mzn" -D n=8 -a)

fail() {
  echo "FAILED: $1" >&2
  cat race.* ./*.log >&2 || true
  exit 1
}
# step DESCRIPTION COMMAND...
step() {
  "${@:2}" >step.log 2>&1 || fail "$1"
  ! compgen -G 'race.*' >/dev/null || fail "$1"
  echo "passed: $1"
}
# printed FILE PATTERN: waits for a server to print the pattern, and gives what matches.
printed() {
  for _ in {1..600}; do
    grep -oE -m 1 "$2" "$1" && return
    sleep 0.1
  done
  fail "$1 has no $2"
}
# Asks all the questions at once. A refusal is an answer too, as a node may not have been read yet.
ask() {
  local route urls=()
  for route in status overview summary findings tree pixels costs network 'profile?by=variable' \
    'state?node=3' 'why?node=9' 'events?to=500' tools/branching tools/doctor 'tools/state?node=5'; do
    urls+=("${1}api/$route")
  done
  for _ in 1 2 3; do
    curl --silent --noproxy '*' --parallel --parallel-immediate "${urls[@]}" >/dev/null
  done
}
stop() { kill -TERM "$1" && wait "$1"; }

step "the writer, the sampler and the early reader" "$cptrace" run "${queens[@]}" -o full.cptrace
step "a parallel search" "$cptrace" record "${queens[@]}" -p 2 -o parallel.cptrace
step "a time limit" "$cptrace" record "$examples/jobshop.mzn" -t 1000 -o long.cptrace
step "decoding ahead" "$cptrace" profile long.cptrace
step "the racing searches of conflict" "$cptrace" conflict "$examples/clinic.mzn"
step "the debugger" "$cptrace" debug "${queens[@]}" <<<$'next\nnext\nprint\nback 3\ncontinue'

"$cptrace" view parallel.cptrace --no-open >view.log 2>&1 &
step "the viewer, with replay" ask "$(printed view.log 'http://[0-9.:]+/')"
step "the viewer's end" stop $!

"$cptrace" listen -o live.cptrace --port 0 --view --no-open 2>listen.log &
listener=$!
address=$(printed listen.log 'Listening on .*')
"$cptrace" record "$examples/jobshop.mzn" -t 1500 --connect "${address##* }" >sender.log 2>&1 &
printed listen.log Receiving >/dev/null
step "the viewer, while a trace arrives" ask "$(printed listen.log 'http://[0-9.:]+/')"
step "the sender" wait $!
step "the listener's end" stop "$listener"
