/* An LSL sender that shares no code with the gateway: outlet NAME FORMAT, where FORMAT is an lsl_channel_format_t.
   It sends 300 slots of 2 channels at 100 Hz at once, without slots 100 to 102, and ends when its input closes. */
#include <lsl_c.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
  if (count != 3) return 2;
  char events_name[256];
  snprintf(events_name, sizeof events_name, "%s-events", arguments[1]);
  lsl_channel_format_t format = atoi(arguments[2]);
  lsl_streaminfo info = lsl_create_streaminfo(arguments[1], "EEG", 2, 100, format, arguments[1]);
  lsl_xml_ptr channel = lsl_append_child(lsl_append_child(lsl_get_desc(info), "channels"), "channel");
  lsl_append_child_value(channel, "label", "Öhr <1>");
  lsl_append_child_value(channel, "unit", "microvolts");
  lsl_outlet signal = lsl_create_outlet(info, 0, 60);
  lsl_outlet events = lsl_create_outlet(lsl_create_streaminfo(events_name, "Markers", 1, 0, cft_int32, events_name), 0, 60);
  if (!lsl_wait_for_consumers(signal, 120) || !lsl_wait_for_consumers(events, 120)) return 1;

  const double scales[] = {[cft_float32] = 0.25, [cft_double64] = 0.1, [cft_int8] = 1, [cft_int16] = 300, [cft_int32] = 2e7, [cft_int64] = 1e13};
  double start = lsl_local_clock();
  for (int slot = 0; slot < 300; slot++) {
    double values[] = {(slot % 200 - 100) * scales[format], -(slot % 7) - 1};
    if (slot < 100 || slot > 102) lsl_push_sample_dt(signal, values, start + slot / 100.0);
  }

  /* Late, and between two samples. */
  lsl_push_sample_it(events, (int32_t[]){41}, start + 0.504);
  lsl_push_sample_it(events, (int32_t[]){42}, start + 1.996);
  getchar();
  lsl_destroy_outlet(events);
  lsl_destroy_outlet(signal);
  return 0;
}
