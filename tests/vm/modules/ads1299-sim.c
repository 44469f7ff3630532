// An SPI controller with the least of an ADS1299 on it, as /dev/spidev0.0. It insists on mode 1 and 8-bit words.
// Conversion n ends at n * 4 ms of the monotonic clock, and its channel c holds n * (c + 1) - 10000. The program drdy makes the edges.
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

enum { PERIOD_NS = 4000000, FRAME_BYTES = 27, REGISTERS = 24 };

static u8 registers[REGISTERS] = {0x3E};
static bool is_continuous = true, is_started;

static void put(u8 *bytes, int word) {
  bytes[0] = word >> 16;
  bytes[1] = word >> 8;
  bytes[2] = word;
}

static int transfer(struct spi_controller *controller, struct spi_device *device, struct spi_transfer *message) {
  const u8 *in = message->tx_buf;
  u8 *out = message->rx_buf;
  int number = ktime_get_ns() / PERIOD_NS, address = in[0] & 0x1F, channel;
  if ((device->mode & SPI_MODE_X_MASK) != SPI_MODE_1 || message->bits_per_word != 8 || message->speed_hz != 2000000 || spi_delay_to_ns(&message->delay, message) < 2000)
    return -EINVAL;

  memset(out, 0, message->len);
  if (message->len == 1) {
    is_continuous = in[0] == 0x06 || in[0] == 0x10 || (is_continuous && in[0] != 0x11);
    is_started = in[0] == 0x08 || (is_started && in[0] != 0x06 && in[0] != 0x0A);
  } else if (message->len == 3 && !is_continuous && address < REGISTERS) {
    out[2] = registers[address] = in[0] & 0x40 ? in[2] : registers[address];
  } else if (message->len == FRAME_BYTES && is_continuous && is_started) {
    put(out, 0xC00000);
    for (channel = 0; channel < 8; channel++) put(out + 3 + 3 * channel, number * (channel + 1) - 10000);
  }
  return 0;
}

static int __init plug(void) {
  // spidev binds only to the names that it lists.
  struct spi_board_info chip = {.modalias = "dh2228fv", .max_speed_hz = 20000000};
  struct platform_device *host = platform_device_register_simple("ads1299-sim", -1, NULL, 0);
  struct spi_controller *controller = IS_ERR(host) ? NULL : __spi_alloc_controller(&host->dev, 0, false);
  if (!controller) return -ENOMEM;

  controller->bus_num = 0;
  controller->mode_bits = SPI_MODE_X_MASK;
  controller->transfer_one = transfer;
  return spi_register_controller(controller) ?: spi_new_device(controller, &chip) ? 0 : -ENODEV;
}

module_init(plug);
MODULE_LICENSE("Dual MIT/GPL");
