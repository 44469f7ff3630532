/** One channel's values at even steps, in its unit. Null is "no sample here". */
export interface Trace {
  name: string;
  unit: string;
  stream: number;
  start_s: number;
  step_s: number;
  /** The samples, or the least of each step where `max` is given. */
  values: (number | null)[];
  max?: (number | null)[] | null;
}

export interface Marker {
  onset_s: number;
  duration_s: number;
  type: string;
  description: string;
}

export interface Gap {
  stream: number;
  onset_s: number;
  duration_s: number;
  cause: string;
}

export interface TracePage {
  traces: Trace[];
  markers: Marker[];
  gaps: Gap[];
}

export const emptyPage: TracePage = { traces: [], markers: [], gaps: [] };

/** A recording that is read a page at a time, in about as many steps as the screen has columns. */
export type PageLoader = (from: number, seconds: number, columns: number, signal: AbortSignal) => Promise<TracePage>;

/** Seconds on a recording's timeline as h:mm:ss, or m:ss within the first hour. */
export function clock(seconds: number, decimals = 0): string {
  const scale = 10 ** decimals;
  const total = Math.floor(Math.max(0, seconds) * scale + 1e-6) / scale;
  const [hours, minutes] = [Math.floor(total / 3600), Math.floor(total / 60) % 60];
  const rest = (total % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}
