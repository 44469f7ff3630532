import { useMemo, useRef, useState } from 'preact/hooks';
import { filtersOf, NO_FILTERS } from './filters';
import type { Channel, FilterPath, Filters, Line, Setup } from './model';
import { AS_RECORDED, montagesOf } from './montages';

/** A paper speed, or a page's length whatever the screen's width. */
export type TimeBase = `${number} mm/s` | `${number} s/page`;

/** How the user wants to see the signal. */
export interface Choices {
  montage: string;
  /** Departures from the workspace's. */
  filters: Partial<Filters>;
  hidden: string[];
  microvoltsPerMm: number;
  timeBase: TimeBase;
  negativeUp: boolean;
  spectrum: boolean;
}

export interface View extends Choices {
  channels: Channel[];
  setup: Setup;
  montages: string[];
  path: FilterPath;
  lines: Line[];
  change: (choices: Partial<Choices>) => void;
}

export const MICROVOLTS_PER_MM = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000];

/** Carried from one screen to the next, until the page is loaded again. */
let latest: Choices = { montage: AS_RECORDED, filters: {}, hidden: [], microvoltsPerMm: 10, timeBase: innerWidth < 600 ? '15 mm/s' : '30 mm/s', negativeUp: true, spectrum: false };

export function useView(polledChannels: Channel[], polledSetup: Setup): View {
  const [channels, setup] = [useStable(polledChannels), useStable(polledSetup)];
  const [choices, setChoices] = useState(latest);
  const montages = useMemo(() => montagesOf(channels, setup, choices.hidden), [channels, setup, choices.hidden]);
  const montage = montages.has(choices.montage) ? choices.montage : AS_RECORDED;
  const path = useMemo(() => ({ ...NO_FILTERS, ...setup.display_filters, ...choices.filters }), [setup, choices.filters]);
  const lines = useMemo(
    () => (montages.get(montage) ?? []).flatMap((line) => channels.slice(line.channel, line.channel + 1).map((channel) => ({ ...line, filters: filtersOf(channel, path) }))),
    [montages, montage, channels, path],
  );
  return { ...choices, montage, channels, setup, montages: [...montages.keys()], path, lines, change: (changed) => setChoices((latest = { ...choices, ...changed })) };
}

/** The sensitivity for the next larger (1) or smaller (-1) traces. */
export const nextGain = ({ microvoltsPerMm }: Choices, direction: 1 | -1) => MICROVOLTS_PER_MM[MICROVOLTS_PER_MM.indexOf(microvoltsPerMm) - direction] ?? microvoltsPerMm;

/** The same object for as long as its content is the same, since polling makes a new one each time. */
function useStable<T>(value: T) {
  const kept = useRef(value);
  if (kept.current !== value && JSON.stringify(kept.current) !== JSON.stringify(value)) kept.current = value;
  return kept.current;
}
