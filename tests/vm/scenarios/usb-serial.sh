# shellcheck shell=dash
# An emulated Cyton behind a USB serial port, which is unplugged for two seconds. A second one, left alone, tells what was sampled.
modprobe cdc-acm
modprobe usb_f_acm
make_gadget 1d6b 0104 acm.0
edge-gateway emulate cyton >/tmp/source &
wait_until test -s /tmp/source
board=$(cut -d : -f 2- /tmp/source)

# An unplugging hangs the gadget's port up. What the board sends meanwhile is lost.
bridge() {
  while :; do
    (
      stty raw -echo
      cat "$board" &
      cat >"$board" || true
      kill $! || true
    ) <>/dev/ttyGS0 >&0 2>/dev/null || true
    timeout 1 cat "$board" >/dev/null || true
  done
}

plug
wait_until test -e /dev/ttyACM0
bridge &
record reference --source emulated-cyton --seconds 20 &
reference=$!
record cyton --source cyton:/dev/ttyACM0 --seconds 14 &
recorder=$!
wait_for_recording cyton
sleep 4
unplug
sleep 2
plug
wait "$recorder"
wait "$reference"
