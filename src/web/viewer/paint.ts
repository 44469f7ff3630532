import { clock, type Gap, type Trace, type TracePage } from './model';

export interface View {
  from: number;
  seconds: number;
  microvoltsPerMm: number;
}

/** CSS defines the millimetre; a screen's real one may differ, so the scale bar is what to measure against. */
const PIXELS_PER_MM = 96 / 25.4;
const TOP = 24;
const BOTTOM = 24;
const TICK_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300];

/** An ECG is about ten times as large as an EEG, and is drawn at a tenth of its gain. */
const ECG = /^(ECG|EKG|MLI|I{1,3}$|aV[RLF]$|V\d$)/i;

export const gutterFor = (width: number) => (width < 600 ? 56 : 84);

export const heightFor = (rows: number) => TOP + BOTTOM + Math.min(8000, Math.max(240, rows * (rows > 20 ? 22 : 36)));

/** Draws one page of traces. Colours come from the canvas's CSS variables. */
export class Painter {
  private readonly left: number;
  private readonly bottom: number;
  private readonly row: number;
  private readonly style: CSSStyleDeclaration;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly width: number,
    private readonly height: number,
    private readonly page: TracePage,
    private readonly view: View,
  ) {
    this.left = gutterFor(width);
    this.bottom = height - BOTTOM;
    this.row = (this.bottom - TOP) / Math.max(1, page.traces.length);
    this.style = getComputedStyle(pen.canvas);
  }

  paint() {
    const { pen } = this;
    pen.clearRect(0, 0, this.width, this.height);
    pen.font = `11px ${this.style.fontFamily}`;
    pen.textBaseline = 'middle';
    pen.lineJoin = 'bevel';
    this.page.traces.forEach((trace, index) => this.label(trace, index));
    pen.save();
    pen.beginPath();
    pen.rect(this.left, 0, this.width - this.left, this.height);
    pen.clip();
    this.grid();
    this.gaps();
    this.page.traces.forEach((trace, index) => this.trace(trace, index));
    this.markers();
    this.gapCauses();
    this.scaleBar();
    pen.restore();
  }

  private x(seconds: number) {
    return this.left + ((seconds - this.view.from) / this.view.seconds) * (this.width - this.left);
  }

  private middle(index: number) {
    return TOP + (index + 0.5) * this.row;
  }

  private use(colour: string) {
    this.pen.fillStyle = this.pen.strokeStyle = this.style.getPropertyValue(`--${colour}`);
  }

  private label(trace: Trace, index: number) {
    const note = trace.unit !== 'µV' ? `${trace.unit} fit` : ECG.test(trace.name) ? '÷10' : '';
    const lift = note ? 5 : 0;
    this.pen.textAlign = 'right';
    this.use('ink');
    this.pen.fillText(trace.name, this.left - 8, this.middle(index) - lift, this.left - 12);
    this.use('muted');
    this.pen.fillText(note, this.left - 8, this.middle(index) + lift + 1, this.left - 12);
    this.pen.textAlign = 'left';
  }

  private grid() {
    const { from, seconds } = this.view;
    const step = TICK_STEPS.find((candidate) => this.x(from + candidate) - this.left >= 56) ?? 600;
    for (let tick = Math.max(0, Math.floor(from / step)); tick * step <= from + seconds; tick++) {
      const x = this.x(tick * step);
      this.use('line');
      this.pen.fillRect(x, TOP, 1, this.bottom - TOP + 4);
      this.use('muted');
      this.pen.fillText(clock(tick * step, step < 1 ? 1 : 0), x + 3, this.bottom + 12);
    }
  }

  /** Shades the rows of the stream that each gap belongs to. */
  private gaps() {
    const top = (index: number) => Math.round(TOP + index * this.row);
    this.use('gap');
    for (const gap of this.page.gaps) {
      const [start, end] = this.extent(gap);
      this.page.traces.forEach((trace, index) => {
        if (trace.stream === gap.stream && end >= start) this.pen.fillRect(start, top(index), Math.max(2, end - start), top(index + 1) - top(index));
      });
    }
  }

  private gapCauses() {
    let labelledUntil = -Infinity;
    for (const gap of this.page.gaps) {
      const [start, end] = this.extent(gap);
      if (end >= start && start >= labelledUntil) labelledUntil = this.tag(`Gap: ${gap.cause}`, start + 2, (TOP + this.bottom) / 2, 'warn');
    }
  }

  private extent(gap: Gap): [number, number] {
    return [Math.max(this.left, this.x(gap.onset_s)), Math.min(this.width, this.x(gap.onset_s + gap.duration_s))];
  }

  private trace(trace: Trace, index: number) {
    const first = Math.max(0, Math.floor((this.view.from - trace.start_s) / trace.step_s));
    const last = Math.min(trace.values.length - 1, Math.ceil((this.view.from + this.view.seconds - trace.start_s) / trace.step_s));
    const { centre, reach } = spread(trace, first, last);
    const gain = trace.unit === 'µV' ? PIXELS_PER_MM / this.view.microvoltsPerMm / (ECG.test(trace.name) ? 10 : 1) : (0.45 * this.row) / (reach || 1);

    // A loose electrode must not scribble over every other channel.
    const limit = Math.max(1.5 * this.row, 60);
    const y = (value: number) => Math.max(1, this.middle(index) - Math.max(-limit, Math.min(limit, (value - centre) * gain)));
    const { pen } = this;
    pen.beginPath();
    let previous = NaN;
    for (let i = first; i <= last; i++) {
      const low = trace.values[i] ?? null;
      if (low === null) {
        previous = NaN;
        continue;
      }

      const high = trace.max?.[i] ?? low;
      const x = this.x(trace.start_s + i * trace.step_s);

      // Enter each column at the end nearer to the last one, so that a steep slope stays one line.
      const falling = previous > (low + high) / 2;
      if (Number.isNaN(previous)) pen.moveTo(x - 1, y(low));
      pen.lineTo(x, y(falling ? high : low));
      if (high !== low) pen.lineTo(x, y(falling ? low : high));
      previous = (low + high) / 2;
    }

    this.use(ECG.test(trace.name) ? 'trace-ecg' : 'trace');
    pen.stroke();
  }

  private markers() {
    let labelledUntil = -Infinity;
    for (const marker of this.page.markers) {
      const [start, end] = [this.x(marker.onset_s), this.x(marker.onset_s + marker.duration_s)];
      if (end < this.left || start > this.width) continue;
      this.use('accent');
      this.pen.globalAlpha = 0.45;
      this.pen.fillRect(start, TOP - 4, 1, this.bottom - TOP + 4);
      this.pen.fillRect(start, TOP - 4, end - start, 3);
      this.pen.globalAlpha = 1;
      if (Math.max(start, this.left) >= labelledUntil) labelledUntil = this.tag(marker.description || marker.type, Math.max(start, this.left), 11, 'accent');
    }
  }

  private scaleBar() {
    if (!this.page.traces.some((trace) => trace.unit === 'µV')) return;
    const text = `${10 * this.view.microvoltsPerMm} µV`;
    const [x, length] = [this.width - 10, 10 * PIXELS_PER_MM];
    this.tag(text, x - this.pen.measureText(text).width - 12, TOP + 8, 'ink');
    this.pen.fillRect(x, TOP, 2, length);
  }

  /** Text on a plate, readable over traces. Returns where it ends. */
  private tag(text: string, x: number, y: number, colour: string) {
    const shown = text.length > 48 ? `${text.slice(0, 47)}…` : text;
    const width = this.pen.measureText(shown).width + 8;
    this.use('card');
    this.pen.fillRect(x, y - 8, width, 16);
    this.use(colour);
    this.pen.fillText(shown, x + 4, y);
    return x + width;
  }
}

/** The median of the visible values and their greatest distance from it. Unlike a mean, it stays on the signal when an electrode hits the rail. */
function spread(trace: Trace, first: number, last: number) {
  const middles: number[] = [];
  let [least, most] = [Infinity, -Infinity];
  for (let i = first; i <= last; i++) {
    const low = trace.values[i] ?? null;
    if (low === null) continue;
    const high = trace.max?.[i] ?? low;
    middles.push((low + high) / 2);
    least = Math.min(least, low);
    most = Math.max(most, high);
  }

  const centre = Float32Array.from(middles).sort()[middles.length >> 1] ?? 0;
  return { centre, reach: Math.max(most - centre, centre - least) };
}
