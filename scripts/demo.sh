#!/bin/bash
# Runs an archive and a simulated gateway on loopback until Ctrl-C, and then removes their data.
set -euo pipefail
cd "$(dirname "$0")/.."

data=$(mktemp -d -t edge-demo-XXXXXX)
chmod 711 "$data" # Under root, PostgreSQL runs as another user.
archive='' gateway=''

fail() {
  echo "$1" >&2
  exit 1
}

is_running() {
  kill -0 "$1" 2>/dev/null
}

stop() {
  is_running "$1" || return 0
  kill -TERM "$1"
  for _ in {1..300}; do
    is_running "$1" || return 0
    sleep 0.1
  done
  kill -KILL "$1"
}

# The gateway goes first, so that the archive can still receipt its last block.
clean_up() {
  trap '' INT TERM HUP
  stop "$gateway"
  stop "$archive"
  rm -rf "$data"
}

free_port() {
  local port=$1
  while grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$port") " /proc/net/tcp /proc/net/tcp6; do
    ((port++))
  done
  echo "$port"
}

login_link() {
  grep -m 1 -oE 'https?://[^[:space:]]+' "$data/archive.out"
}

is_ready() {
  curl --fail --silent --noproxy '*' --max-time 2 --output /dev/null "http://127.0.0.1:$http_port/healthz" && login_link >/dev/null
}

trap clean_up EXIT
trap 'exit 0' INT TERM HUP

http_port=$(free_port $((20000 + RANDOM % 10000)))
mqtt_port=$(free_port $((http_port + 1)))

# setsid keeps the terminal's Ctrl-C from reaching both programs at once.
setsid artifacts/bin/edge-archive serve --data "$data/archive" --mqtt-port "$mqtt_port" --http-port "$http_port" --trial >"$data/archive.out" &
archive=$!
until is_ready; do
  is_running "$archive" || fail "The archive stopped before it was ready."
  ((SECONDS < 120)) || fail "The archive was not ready after two minutes."
  sleep 0.2
done

setsid artifacts/bin/edge-gateway record --source synthetic:channels=32,rate=500 --data "$data/gateway" --archive "mqtt://127.0.0.1:$mqtt_port" >/dev/null &
gateway=$!

printf '\nOpen %s\nPress Ctrl-C to stop.\n\n' "$(login_link)"
wait -n "$archive" "$gateway" || true
is_running "$archive" || fail "The archive stopped."
is_running "$gateway" || fail "The gateway stopped."
