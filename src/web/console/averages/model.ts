export const REASONS = {
  gradient: 'gradient',
  difference: 'difference',
  amplitude: 'amplitude',
  low_activity: 'low activity',
  gap: 'gap',
  bad_interval: 'bad interval',
  overlap: 'overlap',
};

export interface Group {
  name: string;
  markers: string[];
  from_ms: number;
  points: number;
  accepted: number;
  left_out: Record<keyof typeof REASONS, number>;
  /** By channel and point; empty until a segment is accepted. */
  values: number[][];
}

/** The answer of GET averages, and the content of a stored file. */
export interface Averages {
  rate_hz: number;
  channels: { name: string; unit: string }[];
  groups: Group[];
}

export interface StoredAverage {
  recording: string;
  start: string | null | undefined;
  participant?: string;
  task?: string;
}

/** One group as it is drawn. Each has its own times, so averages of another rate or length can be overlaid. */
export interface Curve {
  label: string;
  /** Classes for its colour and dashes. */
  look: string;
  group: Group;
  stepMs: number;
  byChannel: Map<string, number[] | undefined>;
}

export interface Frame {
  fromMs: number;
  toMs: number;
  /** The value at the top edge, which is negative where negative is up. */
  top: number;
}

const COLOURS = 8;

export const curvesOf = (averages: Averages | undefined, isStored: boolean): Curve[] =>
  averages?.groups.map((group, index) => ({
    label: isStored ? `${group.name} (stored)` : group.name,
    look: `curve-${index % COLOURS} ${isStored ? 'curve-stored' : index >= COLOURS ? 'curve-second' : ''}`,
    group,
    stepMs: 1000 / averages.rate_hz,
    byChannel: new Map(averages.channels.map(({ name }, channel) => [name, group.values[channel]])),
  })) ?? [];

/** The least of 1, 2, 5, 10… that is no less than the value. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10);
}

export const extentOf = (curves: Curve[], channels: string[]) =>
  curves.flatMap((curve) => channels.map((name) => curve.byChannel.get(name) ?? [])).reduce((most, row) => row.reduce((so, value) => Math.max(so, Math.abs(value)), most), 0);

/** The value farthest from zero after the marker, or anywhere if the segment ends before it. */
export function peakOf({ group, stepMs, byChannel }: Curve, channel: string) {
  const points = (byChannel.get(channel) ?? []).map((value, point) => ({ value, ms: group.from_ms + point * stepMs }));
  const after = points.filter(({ ms }) => ms >= 0);
  return (after.length > 0 ? after : points).reduce<(typeof points)[number] | undefined>((peak, point) => (peak && Math.abs(peak.value) >= Math.abs(point.value) ? peak : point), undefined);
}
