import { useState } from 'preact/hooks';
import { counted } from '../../common/format';
import { Failure } from '../../common/parts';
import type { PhoticProgram } from '../workspaces/model';
import { clock } from './model';
import { startFlashes, usePhotic } from './photic';
import { useAction } from '../../common/useAction';

export function PhoticControls({ programs, isRecording }: { programs: PhoticProgram[]; isRecording: boolean }) {
  const photic = usePhotic();
  const [[hz, setHz], [seconds, setSeconds]] = [useState('10'), useState('10')];
  const { run, error } = useAction();
  if (photic?.max_hz === undefined) {
    return (
      <section class="card">
        <h2>Photic stimulation</h2>
        <p class="muted">{photic ? 'This gateway has no lamp. It is connected as box.trigger_output in the settings.' : 'It needs a running recording, and a lamp on the trigger output.'}</p>
      </section>
    );
  }

  return (
    <section class="card">
      <h2>Photic stimulation</h2>
      <form onSubmit={(event) => { event.preventDefault(); run(() => startFlashes({ hz: Number(hz), seconds: Number(seconds) })); }}>
        <fieldset class="notes-fields" disabled={!isRecording || photic.run !== undefined}>
          <label>Frequency, Hz<input type="number" required min={0.5} max={photic.max_hz} step={0.5} value={hz} onInput={(event) => setHz(event.currentTarget.value)} /></label>
          <label>At most, s<input type="number" required min={1} max={60} value={seconds} onInput={(event) => setSeconds(event.currentTarget.value)} /></label>
          <button type="submit">Flash</button>
          {programs.map(({ name, steps }) => (
            <button key={name} type="button" class="notes-whole" onClick={() => run(() => startFlashes({ program: name }))}>
              Run {name} <span class="muted">{counted(steps.length, 'step')}, {clock(steps.reduce((sum, step) => sum + step.seconds + step.pause_seconds, 0))}</span>
            </button>
          ))}
        </fieldset>
      </form>
      <Failure message={error} />
      {photic.ending && <p role="status" class="notice plain">Last run: {photic.ending}</p>}
      <p class="muted small">Flashes can provoke a seizure. Stay with the patient and keep this page in view: they stop without it.</p>
    </section>
  );
}
