// Usage: drdy PULL_FILE  Lets a simulated GPIO line fall at every multiple of 4 ms on the monotonic clock, when ads1299-sim converts.
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

enum { PERIOD_NS = 4000000, SECOND_NS = 1000000000 };

int main(int count, char **arguments) {
  int line = open(arguments[count - 1], O_WRONLY);
  if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){99}) < 0) err(1, "priority");
  for (struct timespec due; pwrite(line, "pull-up", 7, 0) > 0;) {
    clock_gettime(CLOCK_MONOTONIC, &due);
    long next = (due.tv_nsec / PERIOD_NS + 1) * PERIOD_NS;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due.tv_sec + next / SECOND_NS, next % SECOND_NS}, NULL);
    if (pwrite(line, "pull-down", 9, 0) < 0) break;
  }
  err(1, "%s", arguments[count - 1]);
}
