import type { Channel, FilterPath, Filters } from './model';

export const NO_FILTERS: Filters = { high_pass_hz: 0, low_pass_hz: 0, notch_hz: 0 };

const NOTCH_WIDTH_HZ = 2;

/** The common filters are meant for voltages. A sensor gets only what is set for it by name, and bits get none. */
export function filtersOf({ name, unit, kind }: Channel, path: FilterPath): Filters {
  if (kind === 'status') return NO_FILTERS;
  const common = unit === 'µV' ? path : NO_FILTERS;
  const own = Object.entries(path.channels ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? {};
  return { high_pass_hz: own.high_pass_hz ?? common.high_pass_hz, low_pass_hz: own.low_pass_hz ?? common.low_pass_hz, notch_hz: (own.notch ?? unit === 'µV') ? path.notch_hz : 0 };
}

/** A filter is off where the rate is too low for it. */
export const fitsRate = (hz: number, rateHz: number) => hz > 0 && hz < 0.49 * rateHz;

/** A second-order section in transposed direct form II. */
class Biquad {
  private z1 = 0;
  private z2 = 0;

  constructor(
    private readonly b0: number,
    private readonly b1: number,
    private readonly a1: number,
    private readonly a2: number,
  ) {}

  step(x: number) {
    const y = this.b0 * x + this.z1;
    this.z1 = this.b1 * x - this.a1 * y + this.z2;
    this.z2 = this.b0 * x - this.a2 * y;
    return y;
  }
}

/** The causal filters that the server applies in review: a second-order high-pass, a notch and a fourth-order low-pass. */
export class Filter {
  private readonly sections: Biquad[];
  private readonly passesDc: boolean;
  private origin = NaN;
  private last = NaN;

  constructor({ high_pass_hz, low_pass_hz, notch_hz }: Filters, rateHz: number) {
    this.passesDc = !fitsRate(high_pass_hz, rateHz);
    this.sections = [
      ...(this.passesDc ? [] : butterworth(2, high_pass_hz / rateHz, 'high')),
      ...(fitsRate(notch_hz, rateHz) ? [notch(notch_hz / rateHz, NOTCH_WIDTH_HZ / rateHz)] : []),
      ...(fitsRate(low_pass_hz, rateHz) ? butterworth(4, low_pass_hz / rateHz, 'low') : []),
    ];
  }

  /** It starts as if the first reading had always been there. A missing one stays missing, and counts as a repeat of the one before. */
  step(value: number) {
    const isPresent = Number.isFinite(value);
    if (isPresent) this.last = value;
    if (Number.isNaN(this.origin)) this.origin = this.last;
    if (Number.isNaN(this.origin)) return NaN;
    let y = this.last - this.origin;
    for (const section of this.sections) y = section.step(y);
    return !isPresent ? NaN : this.passesDc ? y + this.origin : y;
  }
}

/** By the bilinear transform, for an even order. Frequencies are in cycles a sample. */
function butterworth(order: number, corner: number, pass: 'high' | 'low') {
  const k = Math.tan(Math.PI * corner);
  return Array.from({ length: order / 2 }, (_, pair) => {
    const damping = 2 * k * Math.sin((Math.PI * (pair + 0.5)) / order);
    const a0 = 1 + damping + k * k;
    const b0 = (pass === 'high' ? 1 : k * k) / a0;
    return new Biquad(b0, pass === 'high' ? -2 * b0 : 2 * b0, (2 * (k * k - 1)) / a0, (1 - damping + k * k) / a0);
  });
}

function notch(centre: number, width: number) {
  const gain = 1 / (1 + Math.tan(Math.PI * width));
  const middle = -2 * gain * Math.cos(2 * Math.PI * centre);
  return new Biquad(gain, middle, middle, 2 * gain - 1);
}
