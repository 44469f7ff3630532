import { span } from '../common/format';
import { clock, markerText, type Details } from './model';

interface Props {
  details: Details;
  triggerNames?: Record<string, string>;
  onPosition: (seconds: number) => void;
}

/** A recording's gaps and markers, each of which turns to its page. */
export function EventLists({ details, triggerNames, onPosition }: Props) {
  function jump(seconds: number) {
    onPosition(Math.max(0, Math.floor(seconds - 0.5)));
    document.querySelector<HTMLElement>('.paper')?.focus();
  }

  return (
    <>
      <Events title="Gaps" total={details.gap_count} onJump={jump} events={details.gaps.map((gap) => [gap.onset_s, `${gap.cause}, ${span(gap.duration_s)}`])} />
      <Events title="Markers" total={details.marker_count} onJump={jump} events={details.markers.map((marker) => [marker.onset_s, markerText(marker, triggerNames)])} />
    </>
  );
}

function Events({ title, events, total, onJump }: { title: string; events: [number, string][]; total: number; onJump: (seconds: number) => void }) {
  return (
    <div class="card">
      <h2>
        {title} <span class="muted">{total || 'none'}</span>
      </h2>
      <ul class="events scroll" aria-label={title}>
        {events.map(([onset, text], index) => (
          <li key={index}>
            <button onClick={() => onJump(onset)}>
              <time>{clock(onset, 1)}</time> {text}
            </button>
          </li>
        ))}
      </ul>
      {total > events.length && <p class="muted small">The first {events.length} are listed. The traces and downloads hold all.</p>}
    </div>
  );
}
