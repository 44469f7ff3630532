// Plays a BioSemi Mk2 in speed mode 4 (2.3 MB/s) on the FunctionFS in the working folder. It shares no code with the gateway.
// Word w of frame n holds (n * w) % 65536 - 32768, and the trigger inputs hold n / 1024 % 16 for 64 frames.
// Frames that the host does not fetch are lost.
#include <err.h>
#include <fcntl.h>
#include <linux/usb/functionfs.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <time.h>
#include <unistd.h>

enum { RATE = 2048, WORDS = 282, PACKET = 512, BUFFERED_FRAMES = 128, MK2_MODE_4_CMS_IN_RANGE = 0x980000 };

// The virtual controller hands out its endpoints in a fixed order, in which 0x01 and 0x82 are the fourth pair.
enum { ENDPOINTS = 8 };
static const char command_file[] = "ep7", stream_file[] = "ep8";

static atomic_bool is_started;

static void describe(int control) {
  struct __attribute__((packed)) {
    struct usb_functionfs_descs_head_v2 head;
    uint32_t counts[2];
    struct __attribute__((packed)) {
      struct usb_interface_descriptor interface;
      struct usb_endpoint_descriptor_no_audio endpoints[ENDPOINTS];
    } speeds[2];
  } all = {{FUNCTIONFS_DESCRIPTORS_MAGIC_V2, sizeof all, FUNCTIONFS_HAS_FS_DESC | FUNCTIONFS_HAS_HS_DESC}, {1 + ENDPOINTS, 1 + ENDPOINTS}};
  for (int speed = 0; speed < 2; speed++) {
    all.speeds[speed].interface = (struct usb_interface_descriptor){USB_DT_INTERFACE_SIZE, USB_DT_INTERFACE, .bNumEndpoints = ENDPOINTS, .bInterfaceClass = USB_CLASS_VENDOR_SPEC};
    for (int i = 0; i < ENDPOINTS; i++) {
      all.speeds[speed].endpoints[i] = (struct usb_endpoint_descriptor_no_audio){USB_DT_ENDPOINT_SIZE, USB_DT_ENDPOINT, (i + 1) | (i % 2 ? USB_DIR_IN : 0), USB_ENDPOINT_XFER_BULK, speed ? PACKET : 64};
    }
  }
  struct usb_functionfs_strings_head strings = {FUNCTIONFS_STRINGS_MAGIC, sizeof strings};
  if (write(control, &all, sizeof all) < 0 || write(control, &strings, sizeof strings) < 0) err(1, "descriptors");
}

static void *obey(void *unused) {
  for (int commands = open(command_file, O_RDWR);;) {
    uint8_t command[PACKET];
    is_started = read(commands, command, sizeof command) == 64 && command[0] == 0xFF;
  }
  return unused;
}

static int64_t frames_due(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * RATE + now.tv_nsec * RATE / 1000000000;
}

int main(void) {
  describe(open("ep0", O_RDWR));
  int stream = open(stream_file, O_RDWR);
  pthread_t listener;
  pthread_create(&listener, NULL, obey, NULL);

  static uint32_t words[(BUFFERED_FRAMES + 1) * WORDS];
  size_t held = 0;
  for (int64_t first = frames_due(), next = 0;; usleep(2000)) {
    int64_t due = frames_due() - first;
    if (!is_started) held = 0;
    if (!is_started || due - next > BUFFERED_FRAMES) next = due;
    for (; next < due; next++) {
      words[held++] = 0xFFFFFF00;
      words[held++] = (uint32_t)(MK2_MODE_4_CMS_IN_RANGE | (next % 1024 < 64 ? next / 1024 % 16 : 0)) << 8;
      for (int word = 2; word < WORDS; word++) words[held++] = (uint32_t)(next * word % 65536 - 32768) << 8;
    }

    // Only whole packets are sent, so frames straddle the host's reads.
    size_t rest = held % (PACKET / 4), sent = held - rest;
    if (sent > 0 && write(stream, words, 4 * sent) < 0) is_started = 0;
    for (held = 0; held < rest; held++) words[held] = words[sent + held];
  }
}
