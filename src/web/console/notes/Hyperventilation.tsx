import { useState } from 'preact/hooks';
import { call } from '../../common/http';
import { Failure } from '../../common/parts';
import { clock, type Stopwatch } from './model';
import { useAction } from '../../common/useAction';

const PHASES = { breathing: 'Breathing', paused: 'Paused', post: 'Afterwards' };

/** The timer runs on the gateway, so it outlasts a locked phone. */
export function Hyperventilation({ stopwatch, isRecording }: { stopwatch: Stopwatch | undefined; isRecording: boolean }) {
  const [plan, setPlan] = useState({ seconds: 180, post_seconds: 120, every_s: 30 });
  const { run, error } = useAction();
  const order = (verb: string) => () => run(() => call('POST', `hyperventilation/${verb}`));
  const choice = (label: string, key: keyof typeof plan, options: number[]) => (
    <label>
      {label}
      <select value={plan[key]} onChange={(event) => setPlan({ ...plan, [key]: Number(event.currentTarget.value) })}>
        {options.map((seconds) => <option key={seconds} value={seconds}>{seconds > 0 ? clock(seconds) : 'None'}</option>)}
      </select>
    </label>
  );

  return (
    <section class="card" aria-label="Hyperventilation">
      <h2>Hyperventilation</h2>
      {stopwatch && stopwatch.phase !== 'idle' ? (
        <div class="notes-stopwatch">
          <p><strong role="timer">{clock(stopwatch.elapsed_s)}</strong> <span class="muted">of {clock(stopwatch.length_s)} · {PHASES[stopwatch.phase]}</span></p>
          <progress max={stopwatch.length_s} value={stopwatch.elapsed_s} aria-label={PHASES[stopwatch.phase]} />
          <div class="notes-fields">
            {stopwatch.phase === 'breathing' && <button type="button" onClick={order('pause')}>Pause timer</button>}
            {stopwatch.phase === 'paused' && <button type="button" onClick={order('resume')}>Resume timer</button>}
            <button type="button" onClick={order('end')}>{stopwatch.phase === 'post' ? 'End timer' : 'End breathing'}</button>
          </div>
        </div>
      ) : (
        <fieldset class="notes-fields" disabled={!isRecording}>
          {choice('Breathing', 'seconds', [60, 120, 180, 240, 300])}
          {choice('Afterwards', 'post_seconds', [0, 60, 120, 180, 300])}
          {choice('A note every', 'every_s', [0, 10, 30, 60])}
          <button type="button" class="notes-whole" onClick={() => run(() => call('POST', 'hyperventilation', plan))}>Start timer</button>
        </fieldset>
      )}
      <Failure message={error} />
    </section>
  );
}
