import type { Curve, Frame } from './model';

const SIZE = 1000;

export const shareOfTime = (frame: Frame, ms: number) => (ms - frame.fromMs) / (frame.toMs - frame.fromMs);

/** Where there are more points than columns, each column keeps its least and greatest, so that no peak is lost. */
function pathOf(curve: Curve, values: number[], frame: Frame, columns: number) {
  const stride = Math.ceil(values.length / columns);
  const corners: string[] = [];
  for (let start = 0; start < values.length; start += stride) {
    const column = values.slice(start, start + stride);
    const extremes = new Set([column.indexOf(Math.min(...column)), column.indexOf(Math.max(...column))].sort((a, b) => a - b));
    for (const index of extremes) {
      const x = SIZE * shareOfTime(frame, curve.group.from_ms + (start + index) * curve.stepMs);
      corners.push(`${x.toFixed(1)} ${((SIZE / 2) * (1 - (column[index] ?? 0) / frame.top)).toFixed(1)}`);
    }
  }
  return `M${corners.join('L')}`;
}

/** One channel's curves, stretched over the parent, with axes through the marker and through zero. */
export function Plot({ curves, channel, frame, columns, ticksMs = [] }: { curves: Curve[]; channel: string; frame: Frame; columns: number; ticksMs?: number[] }) {
  const upright = (ms: number) => `M${SIZE * shareOfTime(frame, ms)} 0v${SIZE}`;
  return (
    <svg class="plot" viewBox={`0 0 ${SIZE} ${SIZE}`} preserveAspectRatio="none" aria-hidden="true">
      {ticksMs.length > 0 && <path class="plot-grid" d={ticksMs.map(upright).join('') + [0, 0.25, 0.75, 1].map((share) => `M0 ${share * SIZE}h${SIZE}`).join('')} />}
      <path class="plot-axes" d={`M0 ${SIZE / 2}h${SIZE}${upright(0)}`} />
      {curves.map((curve) => {
        const values = curve.byChannel.get(channel);
        return values && <path key={curve.label} class={`curve ${curve.look}`} d={pathOf(curve, values, frame, columns)} />;
      })}
    </svg>
  );
}

export const Swatch = ({ curve }: { curve: Curve }) => (
  <svg class="swatch" viewBox="0 0 22 4" aria-hidden="true">
    <path class={`curve ${curve.look}`} d="M0 2h22" />
  </svg>
);
