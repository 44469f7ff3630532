import type { Samples } from './model';

/** Power density from 0 Hz to half the rate, in the unit squared per Hz. */
export interface Spectrum {
  step_hz: number;
  density: Float64Array;
}

const SEGMENT_SECONDS = 2;
const SHORTEST_SEGMENT = 16;

/** Welch's method: Hann windows of 2 to 4 s that overlap by half, each less its mean. Those with a missing sample are left out. */
export function spectrumOf({ values, step_s }: Samples): Spectrum | undefined {
  const length = 2 ** Math.min(Math.ceil(Math.log2(SEGMENT_SECONDS / step_s)), Math.floor(Math.log2(values.length)));
  if (length < SHORTEST_SEGMENT) return undefined;
  const hann = (i: number) => 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / length);
  const sums = new Float64Array(length / 2 + 1);
  let segments = 0;
  for (let start = 0; start + length <= values.length; start += length / 2) {
    const segment = Float64Array.from({ length }, (_, i) => values[start + i] ?? NaN);
    const mean = segment.reduce((sum, value) => sum + value) / length;
    if (!Number.isFinite(mean)) continue;
    const [re, im] = fourier(segment.map((value, i) => (value - mean) * hann(i)));
    sums.forEach((sum, bin) => (sums[bin] = sum + (re[bin] ?? 0) ** 2 + (im[bin] ?? 0) ** 2));
    segments++;
  }

  // The squares of a Hann window sum to 3/8 of its length. All bins but the two ends also stand for their negative twin.
  const scale = step_s / (segments * length * 0.375);
  return segments > 0 ? { step_hz: 1 / (length * step_s), density: sums.map((sum, bin) => sum * scale * (bin % (length / 2) === 0 ? 1 : 2)) } : undefined;
}

/** From `fromHz` up to, but without, `toHz`. */
export const powerIn = ({ step_hz, density }: Spectrum, fromHz: number, toHz: number) =>
  density.subarray(Math.ceil(fromHz / step_hz), Math.ceil(toHz / step_hz)).reduce((sum, value) => sum + value * step_hz, 0);

/** Radix 2, sorting itself as it goes between two pairs of arrays. */
function fourier(signal: Float64Array): [Float64Array, Float64Array] {
  const half = signal.length / 2;
  const blank = (): Float64Array => new Float64Array(signal.length);
  let [re, im, nextRe, nextIm] = [signal, blank(), blank(), blank()];
  for (let done = 1; done <= half; done *= 2) {
    for (let i = 0; i < half; i++) {
      const k = i % done;
      const [cos, sin] = [Math.cos((Math.PI * k) / done), -Math.sin((Math.PI * k) / done)];
      const [aRe, aIm, bRe, bIm] = [re[i] ?? 0, im[i] ?? 0, re[i + half] ?? 0, im[i + half] ?? 0];
      const [tRe, tIm, at] = [bRe * cos - bIm * sin, bRe * sin + bIm * cos, 2 * i - k];
      [nextRe[at], nextIm[at], nextRe[at + done], nextIm[at + done]] = [aRe + tRe, aIm + tIm, aRe - tRe, aIm - tIm];
    }

    [re, im, nextRe, nextIm] = [nextRe, nextIm, re, im];
  }

  return [re, im];
}
