#!/bin/sh
# Writes random database passwords to .env, where Compose reads them. An existing file is never replaced.
set -eu
file=${1:-$(dirname "$0")/.env}
if [ -e "$file" ]; then
  echo "$file exists already, and is kept" >&2
  exit 0
fi
umask 077
for name in POSTGRES_PASSWORD COMMONWATT_OWNER_PASSWORD COMMONWATT_RUNTIME_PASSWORD; do
  echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
done >"$file"
