// Has libeegdev's BioSemi plugin read a file, through a stand-in for the libusb functions that it calls.
// Usage: read_biosemi FILE FRAME_BYTES COUNT
// Prints the rate and the number of sensors. Then, for COUNT frames from the second on: up to 256 electrodes and the sensors in µV, and the status word.
#include <eegdev.h>
#include <libusb-1.0/libusb.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static FILE *stream;
static int frame_bytes;
static atomic_bool is_recording, is_cancelled;
static struct libusb_transfer *_Atomic queued[2];

int libusb_init(libusb_context **context) { *context = (libusb_context *)stream; return 0; }
void libusb_exit(libusb_context *context) {}
libusb_device_handle *libusb_open_device_with_vid_pid(libusb_context *context, uint16_t vendor, uint16_t product) { return (libusb_device_handle *)stream; }
void libusb_close(libusb_device_handle *handle) {}
int libusb_set_configuration(libusb_device_handle *handle, int configuration) { return 0; }
int libusb_claim_interface(libusb_device_handle *handle, int number) { return 0; }
int libusb_release_interface(libusb_device_handle *handle, int number) { return 0; }
int libusb_clear_halt(libusb_device_handle *handle, unsigned char endpoint) { return 0; }
struct libusb_transfer *libusb_alloc_transfer(int packets) { return calloc(1, sizeof(struct libusb_transfer)); }
void libusb_free_transfer(struct libusb_transfer *transfer) { free(transfer); }
int libusb_cancel_transfer(struct libusb_transfer *transfer) { is_cancelled = 1; return 0; }

// The plugin learns the speed mode from this first read, and records none of it.
int libusb_bulk_transfer(libusb_device_handle *handle, unsigned char endpoint, unsigned char *bytes, int length, int *done, unsigned timeout) {
  *done = endpoint & LIBUSB_ENDPOINT_IN ? (int)fread(bytes, 1, frame_bytes, stream) : length;
  return 0;
}

int libusb_submit_transfer(struct libusb_transfer *transfer) {
  queued[queued[0] != NULL] = transfer;
  return 0;
}

int libusb_handle_events_timeout(libusb_context *context, struct timeval *timeout) {
  usleep(1000);
  for (int i = 0; i < 2 && is_recording; i++) {
    struct libusb_transfer *transfer = atomic_exchange(&queued[i], NULL);
    if (transfer) {
      transfer->status = is_cancelled ? LIBUSB_TRANSFER_CANCELLED : LIBUSB_TRANSFER_COMPLETED;
      transfer->actual_length = is_cancelled ? 0 : (int)fread(transfer->buffer, 1, transfer->length, stream);
      transfer->callback(transfer);
    }
  }
  return 0;
}

static void require(int holds, const char *step) {
  if (!holds) {
    perror(step);
    exit(1);
  }
}

int main(int count, char **arguments) {
  require(count == 4 && (stream = fopen(arguments[1], "rb")), "read_biosemi FILE FRAME_BYTES COUNT");
  frame_bytes = atoi(arguments[2]);
  struct eegdev *device = egd_open("biosemi|numch|256");
  require(device != NULL, "egd_open");

  unsigned eeg = egd_get_numch(device, EGD_EEG), sensors = egd_get_numch(device, EGD_SENSOR);
  double microvolts[eeg + sensors];
  int32_t status;
  size_t strides[] = {sizeof microvolts, sizeof status};
  struct grpconf groups[] = {
    {.sensortype = EGD_TRIGGER, .nch = 1, .iarray = 1, .datatype = EGD_INT32},
    {.sensortype = EGD_EEG, .nch = eeg, .datatype = EGD_DOUBLE},
    {.sensortype = EGD_SENSOR, .nch = sensors, .arr_offset = eeg * sizeof(double), .datatype = EGD_DOUBLE},
  };
  require(egd_acq_setup(device, 2, strides, sensors ? 3 : 2, groups) == 0 && egd_start(device) == 0, "egd_start");
  is_recording = 1;

  printf("%d %u\n", egd_get_cap(device, EGD_CAP_FS, NULL), sensors);
  for (int left = atoi(arguments[3]); left > 0; left--) {
    require(egd_get_data(device, 1, microvolts, &status) == 1, "egd_get_data");
    for (unsigned channel = 0; channel < eeg + sensors; channel++) {
      printf("%.5f ", microvolts[channel]);
    }
    printf("%d\n", status);
  }
  return egd_close(device) != 0;
}
