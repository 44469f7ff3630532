import { bytes, counted, span, stopwatch } from '../../common/format';
import type { Tone } from '../../common/parts';
import type { Status } from '../api';

const LOW_BATTERY_PERCENT = 20;
const LOW_DISK_HOURS = 2;

function stateOf({ phase, mode }: Status): [string, Tone] {
  const activity = { signal: '', impedance: 'Impedance', test_signal: 'Test signal' }[mode];
  const beside = (state: string) => (activity ? `${state}, ${activity.toLowerCase()}` : state);
  switch (phase) {
    case 'idle': return ['Not recording', 'plain'];
    case 'viewing': return [`${activity || 'Monitoring'}, not recording`, 'plain'];
    case 'waiting': return [beside('Waiting to record'), 'warn'];
    case 'recording': return [beside('Recording'), 'good'];
    case 'paused': return [beside('Paused'), 'warn'];
  }
}

const Vital = ({ label, value, isLow = false }: { label: string; value: string; isLow?: boolean }) => (
  <div class={isLow ? 'shell-low' : ''}>
    <dt>{label}{isLow && ' low'}</dt>
    <dd>{value}</dd>
  </div>
);

function Vitals({ status }: { status: Status }) {
  const { disk_hours_left: diskHours, battery_percent: percent, battery_hours_left: batteryHours } = status;
  const battery = percent === undefined ? 'No gauge' : `${Math.round(percent)} %${batteryHours === undefined ? '' : `, ${span(batteryHours * 3600)}`}`;
  return (
    <dl class="shell-vitals">
      <Vital label="Disk" value={diskHours === undefined ? bytes(status.disk_free_bytes) : span(diskHours * 3600)} isLow={diskHours !== undefined && diskHours < LOW_DISK_HOURS} />
      <Vital label="Battery" value={battery} isLow={percent !== undefined && percent < LOW_BATTERY_PERCENT} />
      <Vital label="To upload" value={status.has_archive ? bytes(status.backlog_bytes) : 'No archive'} />
    </dl>
  );
}

function Problems({ status }: { status: Status }) {
  const problems = [...status.problems, ...(status.loose_electrodes.length > 0 ? [`No signal from ${status.loose_electrodes.join(', ')}.`] : [])];
  return problems.length === 0 ? null : (
    <details class="shell-problems warn">
      <summary><strong>{counted(problems.length, 'problem')}</strong> <span>{problems[0]}</span></summary>
      <ul>{problems.map((problem) => <li key={problem}>{problem}</li>)}</ul>
    </details>
  );
}

/** What must be in view on every screen. */
export function StatusBar({ status, silentSince }: { status: Status | undefined; silentSince: Date | undefined }) {
  const [state, tone] = silentSince ? ['No answer', 'bad'] : status ? stateOf(status) : ['Connecting', 'plain'];
  return (
    <div class={`shell-status ${silentSince ? 'shell-stale' : ''}`}>
      <div class="shell-figures">
        <a href="#record" class={`shell-state ${tone}`}><span role="status">{state}</span></a>
        <span class="shell-elapsed" role="timer" aria-label="Elapsed time">{status?.recording && stopwatch(status.recording.elapsed_s)}</span>
        {status && <Vitals status={status} />}
      </div>
      {silentSince ? (
        <p role="alert" class="shell-problems bad">
          <strong>The gateway has not answered since {silentSince.toLocaleTimeString()}.</strong> What you see is old. A recording does not need this page. Check the Wi-Fi and the gateway's power.
        </p>
      ) : (
        status && <Problems status={status} />
      )}
    </div>
  );
}
