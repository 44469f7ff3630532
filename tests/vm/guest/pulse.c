// Usage: pulse PULL_FILE  Raises a simulated GPIO line for 20 ms, and prints the monotonic clock just before and after the edge.
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

static void pull(int line, const char *direction) {
  if (pwrite(line, direction, strlen(direction), 0) < 0) err(1, "%s", direction);
}

int main(int count, char **arguments) {
  int line = open(arguments[count - 1], O_WRONLY);
  double before = now();
  pull(line, "pull-up");
  printf("%.6f %.6f\n", before, now());
  usleep(20000);
  pull(line, "pull-down");
}
