import { fitsRate } from './filters';
import type { Samples, Trace } from './model';
import { middleOf, PIXELS_PER_MM, type Sheet } from './sheet';

/** The value on a row's middle, and the pixels that one unit goes up. */
export interface Fit {
  centre: number;
  gain: number;
}

/** An ECG is about ten times as large as an EEG. */
export const ECG_DIVISOR = 10;

/** Enough values to find a median by. */
const PROBES = 400;

/** A voltage is drawn to scale, around its median unless a high-pass keeps it at zero. Anything else is fitted to its row. */
export function fitOf(trace: Trace, sheet: Sheet, from: number): Fit {
  const { unit, role, filters } = trace.line;
  const gain = (PIXELS_PER_MM / sheet.microvoltsPerMm) * (role === 'ecg' ? 1 / ECG_DIVISOR : role === 'eeg' && sheet.negativeUp ? -1 : 1);
  if (unit === 'µV' && fitsRate(filters.high_pass_hz, 1 / trace.step_s)) return { centre: 0, gain };
  const { centre, reach } = spread(trace, from, from + sheet.seconds);
  return { centre, gain: unit === 'µV' ? gain : (0.45 * sheet.row) / (reach || 1) };
}

/** Draws the traces between two times, the earlier of which lies at x = 0. */
export function ink(pen: CanvasRenderingContext2D, sheet: Sheet, style: CSSStyleDeclaration, traces: Trace[], fits: Fit[], from: number, to: number) {
  const [plain, ecg] = [style.getPropertyValue('--trace'), style.getPropertyValue('--trace-ecg')];

  // A line of one device pixel takes the browser's fast path, which is many times faster than any wider one.
  pen.lineWidth = 1 / sheet.density;
  traces.forEach((trace, row) => {
    pen.beginPath();
    follow(pen, sheet, trace, fits[row] ?? { centre: 0, gain: 0 }, middleOf(sheet, row), from, to);
    pen.strokeStyle = trace.line.role === 'ecg' ? ecg : plain;
    pen.stroke();
  });
}

/** Goes through the least and greatest value of each column of pixels, so that no spike is lost. */
function follow(pen: CanvasRenderingContext2D, sheet: Sheet, samples: Samples, { centre, gain }: Fit, middle: number, from: number, to: number) {
  const { values, max, start_s, step_s } = samples;
  const columnsPerSecond = sheet.pixelsPerSecond * sheet.density;
  const [first, last] = indexesOf(samples, from - 2 / columnsPerSecond, to + 2 / columnsPerSecond);
  const [origin, stride] = [(start_s - from) * columnsPerSecond, step_s * columnsPerSecond];

  // A loose electrode must not scribble over every other channel.
  const limit = Math.max(1.5 * sheet.row, 60);
  const y = (value: number) => Math.max(1, middle - Math.max(-limit, Math.min(limit, (value - centre) * gain)));
  let previous = NaN;
  for (let i = first; i <= last; ) {
    const at = origin + i * stride;
    let low = Infinity;
    let high = -Infinity;
    do {
      const value = values[i] ?? NaN;
      const top = max?.[i] ?? value;
      if (value < low) low = value;
      if (top > high) high = top;
    } while (++i <= last && origin + i * stride < Math.floor(at) + 1);

    if (low > high) {
      previous = NaN;
      continue;
    }

    // Enter each column at the end nearer to the last one, so that a steep slope stays one line.
    const x = (stride < 1 ? Math.floor(at) + 0.5 : at) / sheet.density;
    const falling = previous > (low + high) / 2;
    if (Number.isNaN(previous)) pen.moveTo(x - 1 / sheet.density, y(low));
    pen.lineTo(x, y(falling ? high : low));
    if (high !== low) pen.lineTo(x, y(falling ? low : high));
    previous = (low + high) / 2;
  }
}

function indexesOf({ values, start_s, step_s }: Samples, from: number, to: number) {
  return [Math.max(0, Math.floor((from - start_s) / step_s)), Math.min(values.length - 1, Math.ceil((to - start_s) / step_s))] as const;
}

/** The median of the values and their greatest distance from it. Unlike a mean, it stays on the signal when an electrode hits the rail. */
function spread(samples: Samples, from: number, to: number) {
  const [first, last] = indexesOf(samples, from, to);
  const every = Math.ceil((last - first + 1) / PROBES);
  const middles: number[] = [];
  let least = Infinity;
  let most = -Infinity;
  for (let i = first, present = 0; i <= last; i++) {
    const low = samples.values[i] ?? NaN;
    if (Number.isNaN(low)) continue;
    const high = samples.max?.[i] ?? low;
    if (present++ % every === 0) middles.push((low + high) / 2);
    least = Math.min(least, low);
    most = Math.max(most, high);
  }

  const centre = Float64Array.from(middles).sort()[middles.length >> 1] ?? 0;
  return { centre, reach: Math.max(0, most - centre, centre - least) };
}
