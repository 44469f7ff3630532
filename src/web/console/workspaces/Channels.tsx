import { useState } from 'preact/hooks';
import { Check, ChoiceField, Field, ListField, NumberField, TextField } from '../../common/fields';
import { counted } from '../../common/format';
import { send } from '../../common/http';
import { Failure } from '../../common/parts';
import { useAction } from '../../common/useAction';
import { positionOf } from '../../viewer/positions';
import type { ChannelSetup } from './model';
import { bind, Rows, type Editing } from './parts';

type Kind = NonNullable<ChannelSetup['kind']> | '';

const KINDS: [Kind, string][] = [['', 'As device'], ['eeg', 'EEG'], ['ecg', 'ECG'], ['eog', 'EOG'], ['emg', 'EMG'], ['other', 'Other']];
const MAX_FILE_BYTES = 1 << 20;

function Channel(row: Editing<ChannelSetup>) {
  const { name, kind, off = false, position, sensor, series_kiloohms: series } = row.value;
  const field = bind(row);
  const standard = positionOf(name);
  const place = position && bind({ ...field('position'), value: position });
  const scale = sensor && bind({ ...field('sensor'), value: sensor });
  const facts = [off && 'Off', position ? 'Own position' : standard ? 'Placed by name' : 'No position', sensor && `in ${sensor.unit}`, series && `${series} kΩ`];
  return (
    <div>
      <div class="fields workspace-channel">
        <NumberField label="Input" required min={1} step={1} {...field('input')} />
        <TextField label="Name" required={!off} maxLength={64} {...field('name')} />
        <ChoiceField<Kind> label="Kind" choices={KINDS} value={kind ?? ''} onChange={(to) => field('kind').onChange(to || undefined)} />
      </div>
      <details class="workspace-more">
        <summary>{facts.filter(Boolean).join(', ')}</summary>
        <div class="fields">
          <Check label="Switched off" value={off} onChange={field('off').onChange} />
          <NumberField label="Series resistor, kΩ" min={0} {...field('series_kiloohms')} />
        </div>
        <div class="fields">
          <Check label="Own position" value={!!position} onChange={(isOn) => field('position').onChange(isOn ? { theta: Math.round(standard?.theta ?? 0), phi: Math.round(standard?.phi ?? 0) } : undefined)} />
          {place && <NumberField label="Theta, degrees" required min={-180} max={180} {...place('theta')} />}
          {place && <NumberField label="Phi, degrees" required min={-360} max={360} {...place('phi')} />}
        </div>
        <div class="fields">
          <Check label="Sensor" value={!!sensor} onChange={(isOn) => field('sensor').onChange(isOn ? { unit: '', gradient_mv: 1 } : undefined)} />
          {scale && <TextField label="Unit" required maxLength={16} {...scale('unit')} />}
          {scale && <NumberField label="Gradient, mV per unit" required {...scale('gradient_mv')} />}
          {scale && <NumberField label="Offset, mV at zero" {...scale('offset_mv')} />}
        </div>
      </details>
    </div>
  );
}

export function Channels({ value, onChange }: Editing<ChannelSetup[]>) {
  const { run, error } = useAction();
  const [names, setNames] = useState<string[]>([]);
  const [outcome, setOutcome] = useState('');

  /** Names and positions are replaced. What else the table says of an input stays. */
  function merge(rows: ChannelSetup[]) {
    const table = new Map(value.map((row) => [row.input, row]));
    for (const { input, name, position } of rows) table.set(input, { ...table.get(input), input, name, position });
    onChange([...table.values()].sort((a, b) => a.input - b.input));
  }

  async function take(file: File) {
    setOutcome('');
    if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is over 1 MB, which no electrode file is.`);
    const response = await send('electrode-files', { method: 'POST', headers: { 'Content-Type': 'application/xml' }, body: file });
    const { channels, skipped } = (await response.json()) as { channels: ChannelSetup[]; skipped: string[] };
    merge(channels);
    setOutcome(`${file.name} gave ${counted(channels.length, 'channel')}.${skipped.length > 0 ? ` Left out, as they have no input: ${skipped.join(', ')}.` : ''}`);
  }

  return (
    <>
      <p class="muted small">An input with no row keeps the device's name. 10-20 and 10-10 names need no position.</p>
      <div class="fields roomy">
        <div class="workspace-quick">
          <ListField label="Names from input 1 on" placeholder="Fp1, Fp2, C3" value={names} onChange={setNames} />
          <button type="button" disabled={names.length === 0} onClick={() => { merge(names.map((name, index) => ({ input: index + 1, name }))); setNames([]); }}>Fill in</button>
        </div>
        <Field label="Import a .bvef file">
          <input
            type="file"
            onChange={({ currentTarget: input }) => {
              const file = input.files?.[0];
              if (file) run(() => take(file).finally(() => (input.value = '')));
            }}
          />
        </Field>
      </div>
      <Failure message={error} />
      {outcome && <p role="status" class="notice good">{outcome}</p>}
      <Rows<ChannelSetup> value={value} onChange={onChange} noun="channel" most={1024} make={() => ({ input: 1 + Math.max(0, ...value.map(({ input }) => input || 0)), name: '' })}>
        {(row) => <Channel {...row} />}
      </Rows>
    </>
  );
}
