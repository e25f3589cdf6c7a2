#!/bin/sh
# Loads the market in this folder, and issues the keys of its nodes and homes. Later starts change nothing.
set -eu
[ ! -e "$COMMONWATT_DATA/enrolled" ] || exit 0
market=$(dirname "$0")
commonwatt market load "$market"
commonwatt community add north --keys-dir "$COMMONWATT_DATA/north"
cp "$COMMONWATT_DATA/north/node.key" "$NODE_KEYS/"
commonwatt member import "$market/members.csv" --community north --keys-dir "$HOME_KEYS"
touch "$COMMONWATT_DATA/enrolled"
