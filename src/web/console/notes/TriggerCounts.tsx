import { span } from '../../common/format';
import { Badge, Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import type { ScreenProps } from '../api';
import './notes.css';

interface Triggers {
  triggers: { code: string; name?: string; count: number; ago_s?: number }[];
  silent: boolean;
}

export function TriggerCounts({ status }: ScreenProps) {
  const { data, error } = usePolled<Triggers>('triggers', 1000);
  return (
    <section class="card triggers">
      <h2>
        Triggers <span class="muted">{status.recording ? 'in this recording' : 'not recorded'}</span> {data?.silent && <Badge tone="bad">Stopped</Badge>}
      </h2>
      {data?.triggers.length ? (
        <table>
          <thead>
            <tr><th>Code</th><th>Name</th><th class="number">Count</th><th class="number">Last</th></tr>
          </thead>
          <tbody>
            {data.triggers.map(({ code, name, count, ago_s }) => (
              <tr key={code}>
                <td>{code}</td>
                <td>{name ?? <span class="muted">Unnamed</span>}</td>
                <td class="number"><strong>{count}</strong></td>
                <td class="number muted">{ago_s === undefined ? 'never' : ago_s < 1 ? 'now' : `${span(Math.round(ago_s))} ago`}</td>
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p class="muted">None has come yet.</p>
      )}
      <Failure message={error} />
    </section>
  );
}
