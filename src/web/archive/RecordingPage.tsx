import { useCallback, useState } from 'preact/hooks';
import { clock, type PageLoader, type TracePage } from '../viewer/model';
import { PagedViewer } from '../viewer/PagedViewer';
import { get } from '../common/http';
import type { Recording } from './api';
import { Downloads } from './Downloads';
import { span, wallTime } from '../common/format';
import { Impedances } from './Impedances';
import { Completeness, Facts, Failure } from '../common/parts';
import { usePolled } from '../common/polling';

const isComplete = (recording: Recording) => recording.complete;

export function RecordingPage({ id }: { id: string }) {
  const { data: recording, error } = usePolled(`recordings/${id}`, 5000, isComplete);
  const [position, setPosition] = useState(0);
  const load = useCallback<PageLoader>(
    (from, seconds, columns, signal) => get<TracePage>(`recordings/${id}/traces?from=${from}&seconds=${seconds}&columns=${columns}`, signal),
    [id],
  );

  function jump(seconds: number) {
    setPosition(Math.max(0, Math.floor(seconds - 0.5)));
    document.querySelector<HTMLElement>('.paper')?.focus();
  }

  return (
    <section aria-label="Recording">
      <a href="#/" class="back">‹ All recordings</a>
      <Failure message={error} />
      {recording && (
        <>
          <div class="row title">
            <h1>{wallTime(recording.start)}</h1>
            <Completeness complete={recording.complete} />
          </div>
          <Facts
            facts={{
              Length: clock(recording.duration_s),
              Channels: `${recording.channels.length}`,
              Rate: [...new Set(recording.channels.map(({ rate_hz }) => `${Number(rate_hz.toFixed(3))} Hz`))].join(', '),
              Source: recording.source,
              Clock: recording.clock,
              Id: recording.id,
            }}
          />
          {recording.warnings.map((warning) => <p key={warning} class="notice warn">{warning}</p>)}
          <div class="split">
            <div class="card">
              <PagedViewer load={load} duration={recording.duration_s} position={position} onPosition={setPosition} />
              <p class="muted small">Unfiltered, positive up, each trace centred on its median. Swipe or use ← → to page, ↑ ↓ for sensitivity.</p>
            </div>
            <div class="stack">
              <Downloads id={id} />
              <Events title="Gaps" total={recording.gap_count} onJump={jump} events={recording.gaps.map((gap) => [gap.onset_s, `${gap.cause}, ${span(gap.duration_s)}`])} />
              <Events title="Markers" total={recording.marker_count} onJump={jump} events={recording.markers.map((marker) => [marker.onset_s, marker.description || marker.type])} />
              {recording.impedances.length > 0 && (
                <div class="card">
                  <h2>Last impedances</h2>
                  <Impedances electrodes={recording.impedances} />
                </div>
              )}
            </div>
          </div>
        </>
      )}
    </section>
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
