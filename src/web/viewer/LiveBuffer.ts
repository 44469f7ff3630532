import { Filter } from './filters';
import type { Channel, Gap, Line, Marker, Trace, TracePage } from './model';

export const LIVE_SECONDS = 40;

/** A little more than a page, since the display runs behind the newest sample. */
const KEPT_SECONDS = LIVE_SECONDS + 5;
const KEPT_EVENTS = 5000;

/** The latest signal on one timeline, as it came and as the display's lines. What never came stays blank. */
export class LiveBuffer {
  /** What is added to a time to label it. */
  shift = 0;

  /** Changes with everything that changes the page. */
  version = 0;

  /** How far the signal has come, when it got there by the page's clock, and how far its last delivery took it. All in seconds. */
  front = { end: 0, at: 0, stride: 0 };

  private readonly streams = new Map<number, Stream>();
  private lines: Line[] = [];
  private markers: Marker[] = [];
  private gaps: Gap[] = [];

  constructor(readonly channels: Channel[]) {
    for (const { stream, rate_hz } of channels) {
      if (!this.streams.has(stream)) this.streams.set(stream, new Stream(rate_hz, channels.filter((channel) => channel.stream === stream).length));
    }
  }

  rowsOf(stream: number) {
    return this.streams.get(stream)?.raw.length ?? 0;
  }

  /** Derives all that is kept anew. */
  show(lines: Line[]) {
    this.lines = lines;
    for (const [number, stream] of this.streams) stream.show(lines.filter((line) => line.stream === number), this.channels);
    this.version++;
  }

  /** Takes consecutive samples, a row at a time. Those that it has passed already are ignored. */
  add(stream: number, position: number, values: Float32Array) {
    const target = this.streams.get(stream);
    if (!target) return;
    target.add(position, values);
    this.reach(target.end / target.rate, values.length / target.raw.length / target.rate);
  }

  addMarker(marker: Marker) {
    this.markers = [...this.recent(this.markers), marker];
    this.version++;
  }

  /** A long gap is reported in parts, which are joined. */
  addGap(gap: Gap) {
    const before = this.gaps.find(({ stream, cause, onset_s, duration_s }) => stream === gap.stream && cause === gap.cause && Math.abs(onset_s + duration_s - gap.onset_s) < 1e-6);
    if (before) before.duration_s += gap.duration_s;
    else this.gaps = [...this.recent(this.gaps), gap];
    this.reach(gap.onset_s + gap.duration_s, 0);
  }

  /** Valid until more is added. */
  page(): TracePage {
    return { traces: this.lines.flatMap((line) => this.streams.get(line.stream)?.traceOf(line) ?? []), markers: this.markers, gaps: this.gaps };
  }

  private reach(end: number, stride: number) {
    if (end > this.front.end) this.front = { end, at: performance.now() / 1000, stride };
    this.version++;
  }

  private recent<T extends Marker | Gap>(events: T[]) {
    return events.filter((event) => event.onset_s + event.duration_s > this.front.end - KEPT_SECONDS).slice(-KEPT_EVENTS);
  }
}

interface Derived {
  plus: Float32Array;
  reference: string;
  filter: Filter;
  values: Float32Array;
}

/** Rows of one stream, which slide back when they are full. */
class Stream {
  readonly raw: Float32Array[];
  private readonly kept: number;
  private readonly capacity: number;
  private derived = new Map<Line, Derived>();
  private references = new Map<string, Float32Array[]>();

  /** The positions at which samples begin after a hole. */
  private restarts: number[] = [];
  private first = 0;
  private length = 0;

  constructor(
    readonly rate: number,
    rows: number,
  ) {
    this.kept = Math.ceil(KEPT_SECONDS * rate);
    this.capacity = Math.ceil(1.25 * this.kept);
    this.raw = Array.from({ length: rows }, () => new Float32Array(this.capacity));
  }

  get end() {
    return this.first + this.length;
  }

  show(lines: Line[], channels: Channel[]) {
    const rowOf = (channel: number) => this.raw[channels[channel]?.row ?? -1] ?? new Float32Array(this.capacity).fill(NaN);
    this.references = new Map(lines.map(({ minus }) => [minus.join(), minus.map(rowOf)]));
    this.derived = new Map(lines.map((line) => [line, { plus: rowOf(line.channel), reference: line.minus.join(), filter: new Filter(line.filters, this.rate), values: new Float32Array(this.capacity) }]));
    const starts = [0, ...this.restarts.map((position) => position - this.first).filter((index) => index > 0)];
    starts.forEach((start, i) => this.derive(start, starts[i + 1] ?? this.length, true));
  }

  add(position: number, values: Float32Array) {
    const count = values.length / this.raw.length;
    const [from, to] = [Math.max(position, this.end, position + count - this.kept), position + count];
    if (from >= to) return;
    const followsHole = from > this.end;
    if (this.length === 0 || to - this.first > this.capacity) this.slideTo(this.length === 0 ? from : to - this.kept);
    if (followsHole) {
      for (const row of this.rows()) row.fill(NaN, this.length, from - this.first);
      this.restarts = [...this.restarts.filter((restart) => restart > this.first), from];
    }

    this.raw.forEach((row, index) => row.set(values.subarray(index * count + from - position, (index + 1) * count), from - this.first));
    this.length = to - this.first;
    this.derive(from - this.first, this.length, followsHole);
  }

  traceOf(line: Line): Trace {
    return { line, start_s: this.first / this.rate, step_s: 1 / this.rate, values: this.derived.get(line)?.values.subarray(0, this.length) ?? [] };
  }

  private rows() {
    return [...this.raw, ...[...this.derived.values()].map(({ values }) => values)];
  }

  private slideTo(first: number) {
    const by = Math.min(this.length, first - this.first);
    for (const row of this.rows()) row.copyWithin(0, by, this.length);
    [this.first, this.length] = [first, this.length - by];
  }

  private derive(from: number, to: number, restarts: boolean) {
    const means = new Map([...this.references].map(([key, rows]) => [key, meanOf(rows, from, to)]));
    for (const [line, derived] of this.derived) {
      if (restarts) derived.filter = new Filter(line.filters, this.rate);
      const { plus, filter, values } = derived;
      const mean = means.get(derived.reference);
      for (let i = from; i < to; i++) values[i] = filter.step((plus[i] ?? NaN) - (mean?.[i - from] ?? 0));
    }
  }
}

function meanOf(rows: Float32Array[], from: number, to: number) {
  const mean = new Float64Array(to - from);
  for (const row of rows) for (let i = from; i < to; i++) mean[i - from] = (mean[i - from] ?? 0) + (row[i] ?? NaN) / rows.length;
  return mean;
}
