import type { Curve, Frame } from './model';
import { Plot } from './Plot';

export interface Site {
  name: string;
  /** As the head is seen from above; absent for a channel with no place on it. */
  at: { x: number; y: number } | undefined;
}

/** A tile's height, by its width. */
const ASPECT = 0.75;

/** The widest tiles that do not cover each other, within what is still legible. */
function tileWidth(places: { x: number; y: number }[]) {
  const room = places.flatMap((a, index) => places.slice(0, index).map((b) => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y) / ASPECT)));
  return Math.max(0.12, 0.96 * room.reduce((least, next) => Math.min(least, next), 0.45));
}

export function ScalpGrid({ sites, curves, frame, chosen, choose }: { sites: Site[]; curves: Curve[]; frame: Frame; chosen: string; choose: (name: string) => void }) {
  const places = sites.flatMap((site) => site.at ?? []);
  const width = tileWidth(places);
  const reach = Math.max(1.08, ...places.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) + width / 2));
  const percent = (length: number) => `${(50 * length) / reach}%`;
  const tile = ({ name, at }: Site) => (
    <button
      key={name}
      type="button"
      class="scalp-tile"
      aria-pressed={name === chosen}
      onClick={() => choose(name)}
      style={at && { left: percent(reach + at.x - width / 2), top: percent(reach - at.y - (ASPECT * width) / 2), width: percent(width), height: percent(ASPECT * width) }}
    >
      <Plot curves={curves} channel={name} frame={frame} columns={60} />
      <span>{name}</span>
    </button>
  );

  return (
    <section class="card" aria-label="All channels">
      {places.length > 0 && (
        <div class="scalp">
          <svg class="scalp-outline" viewBox={`${-reach} ${-reach} ${2 * reach} ${2 * reach}`} aria-hidden="true">
            <circle r="0.98" />
            <path d="M-0.09 -0.976L0 -1.07L0.09 -0.976" />
          </svg>
          {sites.filter((site) => site.at).map(tile)}
        </div>
      )}
      <div class="scalp-others">{sites.filter((site) => !site.at).map(tile)}</div>
      <p class="muted small">Each tile spans ±{Math.abs(frame.top)} µV and {Math.round(frame.fromMs)} to {Math.round(frame.toMs)} ms. Choose one to enlarge it.</p>
    </section>
  );
}
