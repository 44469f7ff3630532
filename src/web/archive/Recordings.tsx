import { useState } from 'preact/hooks';
import { clock } from '../viewer/model';
import type { RecordingSummary } from './api';
import { counted, wallTime } from './format';
import { Badge, Completeness, Failure } from './parts';
import { usePolled } from './polling';

const PAGE_SIZE = 50;

export function Recordings() {
  const [offset, setOffset] = useState(0);
  const { data, error } = usePolled<{ recordings: RecordingSummary[]; total: number }>(`recordings?offset=${offset}&limit=${PAGE_SIZE}`, 3000);
  return (
    <section aria-label="Recordings">
      <h1>Recordings</h1>
      <Failure message={error} />
      {data?.total === 0 && <p class="card muted">Nothing is archived yet. A recording appears here as soon as its first entry arrives.</p>}
      {data && data.total > 0 && (
        <div class="card">
          <table>
            <thead>
              <tr>
                <th>Start</th>
                <th class="wide">Gateway</th>
                <th class="number">Length</th>
                <th class="number wide">Channels</th>
                <th>Status</th>
              </tr>
            </thead>
            <tbody>
              {data.recordings.map((recording) => (
                <tr key={recording.id}>
                  <td>
                    <a href={`#/recordings/${recording.id}`}>{wallTime(recording.start)}</a>
                  </td>
                  <td class="wide">{recording.gateway}</td>
                  <td class="number">{clock(recording.duration_s)}</td>
                  <td class="number wide">{recording.channels}</td>
                  <td>
                    <Completeness complete={recording.complete} /> {recording.gaps > 0 && <Badge tone="warn">{counted(recording.gaps, 'gap')}</Badge>}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {data.total > PAGE_SIZE && (
            <div class="row pager">
              <button disabled={offset === 0} onClick={() => setOffset(offset - PAGE_SIZE)}>Newer</button>
              <button disabled={offset + PAGE_SIZE >= data.total} onClick={() => setOffset(offset + PAGE_SIZE)}>Older</button>
              <span class="muted">{`${offset + 1}–${Math.min(data.total, offset + PAGE_SIZE)} of ${data.total}`}</span>
            </div>
          )}
        </div>
      )}
    </section>
  );
}
