#!/bin/sh
# Usage: job.sh NAME COMMAND...
# Runs one of the jobs that make has side by side. Their output would interleave, so it goes to a log. A job that passes
# prints one line and the tests that it skipped. One that fails prints its log, and is listed in build/logs/failed.
name=$1
shift
log=build/logs/$name.log
mkdir -p "${log%/*}"

# A make that the command starts is not part of this one.
unset MAKEFLAGS MFLAGS MAKELEVEL
start=$(date +%s)
"$@" >"$log" 2>&1 </dev/null
status=$?
seconds=$(($(date +%s) - start))

if [ $status -ne 0 ]; then
  echo "$name" >>build/logs/failed
  printf '%s\nFAIL %4ss  %s\n' "$(cat "$log")" $seconds "$name"
  exit $status
fi
awk -v name="$name" -v seconds=$seconds '
  /^ℹ pass / { passed = " (" $NF " passed)" }
  /^ *﹣ / { skipped = skipped "\n     skipped " $0 }
  END { printf "ok   %4ss  %s%s%s\n", seconds, name, passed, skipped }
' "$log"
