# shellcheck shell=dash
# Pulses at uneven intervals on two lines of the kernel's GPIO simulator. The gateway is frozen during three of them.
make_gpio_chip

# Usage: pulses LINE:SECONDS_BEFORE...
pulses() {
  for step; do
    sleep "${step#*:}"
    echo "${step%:*} $(pulse "$(pull_file "${step%:*}")")" >>pulses.txt
  done
}

record triggers --source synthetic:channels=2 --trigger gpio:0+1,chip=gpiochip0 --seconds 6 &
recorder=$!
wait_for_recording triggers
pulses 0:1 1:0.113 1:0.271 0:0.057 2:0.1
while_frozen pulses 0:0.089 1:0.131 0:0.047
pulses 1:0.613 0:0.199
wait "$recorder"
record reference --source synthetic:channels=2 --speed max --seconds 6
