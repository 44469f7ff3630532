#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process: runs the scenario that the kernel's command line names, and leaves /results on the disk as a tar file.
/bin/busybox --install -s /bin
export PATH=/bin HOME=/tmp NO_COLOR=1
mkdir -p /proc /sys /dev /tmp /results
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mkdir /dev/pts
mount -t devpts devpts /dev/pts
mount -t tmpfs tmpfs /tmp
modprobe virtio_pci
modprobe virtio_blk
modprobe configfs
mount -t configfs configfs /sys/kernel/config

cd /results || exit
timeout 120 sh -e -c ". /scenarios/helpers.sh; . /scenarios/${scenario:?}.sh" && touch finished
tar -cf /dev/vda .
sync
poweroff -f
