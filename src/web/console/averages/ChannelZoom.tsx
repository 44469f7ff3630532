import { peakOf, roundUp, type Curve, type Frame } from './model';
import { Plot, shareOfTime, Swatch } from './Plot';

export function ChannelZoom({ channel, unit, curves, frame }: { channel: string; unit: string; curves: Curve[]; frame: Frame }) {
  const step = roundUp((frame.toMs - frame.fromMs) / 7);
  const first = Math.ceil(frame.fromMs / step);
  const ticks = Array.from({ length: Math.floor(frame.toMs / step) - first + 1 }, (_, index) => (first + index) * step);
  const signed = (value: number, digits: number) => `${value > 0 ? '+' : value < 0 ? '−' : ''}${Number(Math.abs(value).toFixed(digits))}`;
  return (
    <section class="card zoom" aria-label="One channel">
      <h2>{channel} <span class="muted">{unit} over ms</span></h2>
      <div class="zoom-chart">
        <div class="zoom-values">{[1, 0.5, 0, -0.5, -1].map((share) => <span key={share}>{signed(share * frame.top, 3)}</span>)}</div>
        <Plot curves={curves} channel={channel} frame={frame} columns={600} ticksMs={ticks} />
        <div class="zoom-times">{ticks.map((ms) => <span key={ms} style={{ left: `${100 * shareOfTime(frame, ms)}%` }}>{Number(ms.toFixed(3))}</span>)}</div>
      </div>
      <table class="compact">
        <thead>
          <tr><th>Group</th><th class="number">Greatest peak</th><th class="number">At</th></tr>
        </thead>
        <tbody>
          {curves.map((curve) => {
            const peak = peakOf(curve, channel);
            return peak && (
              <tr key={curve.label}>
                <td><Swatch curve={curve} /> {curve.label}</td>
                <td class="number">{signed(peak.value, 1)} {unit}</td>
                <td class="number">{Number(peak.ms.toFixed(1))} ms</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
