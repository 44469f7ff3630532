import type { Trace, TracePage } from './model';

/** Consecutive samples of one stream. */
export interface Chunk {
  stream: number;
  onset_s: number;
  rate_hz: number;
  channels: { name: string; unit: string; values: (number | null)[] }[];
}

export const LIVE_SECONDS = 30;

/** A little more than a page, since the display runs behind the newest sample. */
const KEPT_SECONDS = LIVE_SECONDS + 5;

/** The latest signal of each stream. Chunks may be lost or repeated: what is missing stays blank. */
export class LiveBuffer {
  private readonly streams = new Map<number, Trace[]>();

  add(chunk: Chunk) {
    let traces = this.streams.get(chunk.stream);
    if (!traces || !continues(traces, chunk)) {
      traces = chunk.channels.map(({ name, unit }) => ({ name, unit, stream: chunk.stream, start_s: chunk.onset_s, step_s: 1 / chunk.rate_hz, values: [] }));
      this.streams.set(chunk.stream, traces);
    }

    traces.forEach((trace, channel) => {
      const at = Math.round((chunk.onset_s - trace.start_s) * chunk.rate_hz);
      while (trace.values.length < at) trace.values.push(null);
      chunk.channels[channel]?.values.forEach((value, i) => (trace.values[at + i] = value));
      const excess = trace.values.length - Math.ceil(KEPT_SECONDS * chunk.rate_hz);
      if (excess > 0) {
        trace.values.splice(0, excess);
        trace.start_s += excess * trace.step_s;
      }
    });
  }

  page(): TracePage {
    return { traces: [...this.streams].sort(([a], [b]) => a - b).flatMap(([, traces]) => traces), markers: [], gaps: [] };
  }
}

export const endOf = (trace: Trace) => trace.start_s + trace.values.length * trace.step_s;

function continues(traces: Trace[], chunk: Chunk) {
  return (
    traces.length === chunk.channels.length &&
    traces.every(
      (trace, i) => trace.name === chunk.channels[i]?.name && trace.step_s === 1 / chunk.rate_hz && chunk.onset_s >= trace.start_s && chunk.onset_s < endOf(trace) + KEPT_SECONDS,
    )
  );
}
