#!/bin/bash
# Runs every test project, and ends with one line that adds up their results.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
results=artifacts/test-results

rm -rf "$results"
mkdir -p "$results"
dotnet test "${@:-EdgeGateway.sln}" --logger trx --results-directory "$results"
status=$?

count() {
  grep -rhoE --include '*.trx' '<UnitTestResult [^>]*' "$results" | grep -cE " outcome=\"($1)\""
}

passed=$(count Passed)
if ((status == 0 && passed == 0)); then
  echo "No test ran." >&2
  status=1
fi

echo "$passed passed, $(count 'Failed|Error|Timeout|Aborted') failed, $(count NotExecuted) skipped"
exit "$status"
