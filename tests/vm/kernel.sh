#!/bin/bash
# Unpacks Debian's current kernel into the folder given, without installing it, and prints its release.
# Debian leaves the GPIO simulator out, so that is built here from the kernel's own source, and with it the modules in modules/.
set -euo pipefail
own_modules=$(realpath "$(dirname "$0")/modules")
mkdir -p "$1/packages"
cd "$1"

dependency() {
  apt-cache depends "$1" | awk -v wanted="$2" '$1 == "Depends:" && $2 ~ wanted && !found++ { print $2 }'
}

download() {
  local file
  file=$(cd / && apt-get download --print-uris "$1" | awk '{ print $2 }')
  [[ -f packages/$file ]] || (cd packages && apt-get download "$1" >&2)
  echo "packages/$file"
}

unpack() {
  local headers=linux-headers-$release package file
  rm -rf root modules
  mkdir -p root/usr/lib modules
  ln -s usr/lib root/lib
  for package in "$image" "$headers" "$(dependency "$headers" '-common$')" "$(dependency "$headers" kbuild)" "$(dependency linux-source '^linux-source-')"; do
    file=$(download "$package")
    dpkg-deb --fsys-tarfile "$file" | tar -x --keep-directory-symlink -C root
  done
  sed -i "s|include /usr/src|include $PWD/root/usr/src|" "root/usr/src/$headers/Makefile"

  tar -xf root/usr/src/linux-source-*.tar.xz -C modules --transform 's|.*/||' --wildcards \
    '*/drivers/gpio/gpio-sim.c' '*/drivers/gpio/gpiolib.h' '*/kernel/irq/irq_sim.c'
  # irq_sim.c was not written to be a module.
  sed -i 's/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/' modules/irq_sim.c
  printf '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n' >>modules/irq_sim.c
  touch "modules/for-$release"
}

build_modules() {
  cp -p "$own_modules"/*.c modules
  find modules -name '*.c' ! -name '*.mod.c' -printf 'obj-m += %f\n' | sed 's/c$/o/' >modules/Kbuild
  MAKEFLAGS='' make -s -C "root/usr/src/linux-headers-$release" M="$PWD/modules" CONFIG_DEBUG_INFO_BTF_MODULES= modules
  install -D -t "root/lib/modules/$release/extra" modules/*.ko
  /sbin/depmod --basedir root "$release"
}

image=$(dependency linux-image-amd64 '^linux-image-')
release=${image#linux-image-}
if [[ -z $release ]]; then
  echo "apt does not know linux-image-amd64. This needs Debian on x86-64, after apt-get update." >&2
  exit 1
fi

[[ -f modules/for-$release ]] || unpack
build_modules >&2
echo "$release"
