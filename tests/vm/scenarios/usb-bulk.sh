# shellcheck shell=dash
# A BioSemi receiver through libusb. The gateway is frozen for a second, and later the receiver is unplugged for one.
modprobe usb_f_fs
make_gadget 0547 1005 ffs.receiver
mkdir /tmp/receiver
mount -t functionfs receiver /tmp/receiver
(cd /tmp/receiver && exec biosemi-gadget) &
wait_until test -e /tmp/receiver/ep8
sleep 0.1
plug
wait_until test -e /dev/bus/usb/001/002
sleep 0.5

record biosemi --source biosemi:channels=2 --seconds 9 &
recorder=$!
wait_for_recording biosemi
sleep 1
while_frozen sleep 1
sleep 2
unplug
sleep 1
plug
wait "$recorder"
