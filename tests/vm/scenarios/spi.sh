# shellcheck shell=dash
# A PiEEG through spidev and DRDY edges. The second freeze overflows the kernel's queue of edges.
make_gpio_chip
modprobe ads1299-sim
drdy "$(pull_file 26)" &

record pieeg --source pieeg --on-battery --seconds 10 &
recorder=$!
wait_for_recording pieeg
sleep 1
while_frozen sleep 0.3
sleep 1
while_frozen sleep 5
wait "$recorder"
