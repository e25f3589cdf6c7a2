#!/bin/sh
# Approves the nodes at the given addresses and starts the schedule. Only once, so that a restart undoes no pause.
set -eu
[ ! -e "$COMMONWATT_DATA/opened" ] || exit 0
for node in "$@"; do
  commonwatt node approve "$node" --wait 120
done
commonwatt market resume
touch "$COMMONWATT_DATA/opened"
