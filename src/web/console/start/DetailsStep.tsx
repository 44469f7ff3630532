import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { ChoiceField, NumberField, TextField } from '../../common/fields';
import { call } from '../../common/http';
import { once, usePolled } from '../../common/polling';
import { useAction } from '../../common/useAction';
import type { RecordingRequest, ScreenProps } from '../api';
import type { Order } from './progress';
import { nextRun, ownRuns, rememberRun, type Labels } from './runs';

type Split = 'never' | 'interval' | 'clock';

const given = (text: string | undefined) => (text?.trim() ? text.trim() : undefined);

/** The fields hold the phone's local time. */
const instant = (local: string | undefined) => (local ? new Date(local).toISOString() : undefined);

export function DetailsStep({ workspace, order, back }: ScreenProps & { order: Order | undefined; back: ComponentChildren }) {
  const [form, setForm] = useState<RecordingRequest>(() => {
    const { participant, visit, task } = (order ? undefined : ownRuns().at(-1)) ?? {};
    return { participant, visit, task, hours: order?.hours ?? workspace.hours };
  });
  const [split, setSplit] = useState<Split>('never');
  const { run, isBusy, error } = useAction();
  const change = (part: RecordingRequest) => setForm((before) => ({ ...before, ...part }));
  const stored = usePolled<Labels[]>('recordings', 2000, once).data ?? [];
  const proposedRun = given(form.participant) || given(form.task) ? nextRun(form, [...stored, ...ownRuns()]) : undefined;
  const runNumber = 'run' in form ? form.run : proposedRun;

  async function record() {
    const request: RecordingRequest = {
      participant: given(form.participant), visit: given(form.visit), task: given(form.task), run: runNumber, comment: given(form.comment),
      order_id: order?.id, hours: form.hours, starts_at: instant(form.starts_at), stops_at: instant(form.stops_at),
      split_minutes: split === 'interval' ? form.split_minutes : undefined,
      split_at: split === 'clock' && form.split_at ? `${form.split_at}:00` : undefined,
    };
    await call('POST', 'recordings', request);
    rememberRun(request);
  }

  const text = (key: 'participant' | 'visit' | 'task' | 'comment' | 'starts_at' | 'stops_at' | 'split_at') => ({ value: form[key] ?? '', onChange: (value: string) => change({ [key]: value }) });
  return (
    <form class="start" onSubmit={(event) => { event.preventDefault(); run(record); }}>
      <section class="card stack">
        <h2>{order ? `Order ${order.id}` : 'Study'} <span class="muted">{workspace.name}</span></h2>
        <div class="fields">
          <TextField label="Participant code" placeholder="Never a name" maxLength={64} {...text('participant')} />
          <TextField label="Visit" maxLength={64} {...text('visit')} />
          <TextField label="Task" maxLength={64} {...text('task')} />
          <NumberField label="Run" min={1} max={9999} step={1} value={runNumber} onChange={(value) => change({ run: value })} />
        </div>
        <TextField label="Comment" maxLength={1000} {...text('comment')} />
      </section>
      <details class="card fold">
        <summary>Length and schedule<span class="muted">{form.hours ? `${form.hours} h` : form.stops_at ? 'Until a set time' : 'Until stopped'}</span></summary>
        <div class="fields roomy">
          <NumberField label="Length in hours" placeholder="Until stopped" min={0} value={form.hours} onChange={(hours) => change({ hours })} />
          <TextField label="Start at" type="datetime-local" {...text('starts_at')} />
          <TextField label="Stop at" type="datetime-local" {...text('stops_at')} />
          <ChoiceField<Split> label="Begin a new recording" value={split} onChange={setSplit} choices={[['never', 'Never'], ['interval', 'At an interval'], ['clock', 'Daily at a time']]} />
          {split === 'interval' && <NumberField label="Interval in minutes" required min={0.05} value={form.split_minutes} onChange={(value) => change({ split_minutes: value })} />}
          {split === 'clock' && <TextField label="Time in the gateway's zone" type="time" required {...text('split_at')} />}
        </div>
      </details>
      <Actions error={error}>
        {back}
        <button class="primary" disabled={isBusy}>{form.starts_at && new Date(form.starts_at) > new Date() ? 'Schedule recording' : 'Start recording'}</button>
      </Actions>
    </form>
  );
}
