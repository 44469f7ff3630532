# shellcheck shell=dash
# What every scenario can use. The working folder is /results.
gadget=/sys/kernel/config/usb_gadget/device

wait_until() {
  until "$@"; do sleep 0.05; done
}

# Usage: record NAME OPTION...  Leaves NAME.egr.
record() {
  local name="$1"
  shift
  edge-gateway record --data "/tmp/$name" --offline "$@" >"/tmp/$name.id"
  edge-gateway export --data "/tmp/$name" "$(cat "/tmp/$name.id")" "$name.egr"
}

wait_for_recording() {
  wait_until test -s "/tmp/$1.id"
}

# Usage: make_gadget VENDOR PRODUCT FUNCTION  A USB device on the kernel's virtual host controller.
make_gadget() {
  modprobe dummy_hcd
  modprobe libcomposite
  mkdir -p "$gadget/configs/c.1" "$gadget/functions/$3" "$gadget/strings/0x409"
  echo "0x$1" >"$gadget/idVendor"
  echo "0x$2" >"$gadget/idProduct"
  ln -s "$gadget/functions/$3" "$gadget/configs/c.1/"
}

plug() {
  echo dummy_udc.0 >"$gadget/UDC"
}

unplug() {
  echo >"$gadget/UDC"
}

# Makes gpiochip0 with the kernel's GPIO simulator. Writing pull-up or pull-down to "$(pull_file LINE)" drives a line.
make_gpio_chip() {
  local chip=/sys/kernel/config/gpio-sim/header
  modprobe gpio-sim
  mkdir -p $chip/bank
  echo 28 >$chip/bank/num_lines
  echo pinctrl-simulated >$chip/bank/label
  echo 1 >$chip/live
}

pull_file() {
  echo /sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio"$1"/pull
}

# Usage: while_frozen COMMAND...  The gateway gets no processor time meanwhile.
while_frozen() {
  local gateway
  gateway=$(pidof edge-gateway)
  kill -STOP "$gateway"
  "$@"
  kill -CONT "$gateway"
}
