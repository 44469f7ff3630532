import { Check, ListField, NumberField, TextField } from '../../common/fields';
import type { Montage, PhoticProgram, SegmentGroup } from './model';
import { bind, Rows, type Editing } from './parts';

export const Montages = (list: Editing<Montage[]>) => (
  <Rows<Montage> {...list} noun="montage" most={30} make={() => ({ name: '', lines: [{ plus: '', minus: [] }] })}>
    {(montage) => (
      <>
        <TextField label="Name" required maxLength={64} {...bind(montage)('name')} />
        <Rows<Montage['lines'][number]> {...bind(montage)('lines')} noun="line" most={1024} make={() => ({ plus: '', minus: [] })}>
          {(line) => (
            <div class="fields workspace-even">
              <TextField label="Channel" required {...bind(line)('plus')} />
              <ListField label="Minus the mean of" placeholder="Nothing" {...bind(line)('minus')} />
            </div>
          )}
        </Rows>
      </>
    )}
  </Rows>
);

function Group(group: Editing<SegmentGroup>) {
  const field = bind(group);
  const rule = bind({ value: group.value.reject ?? {}, onChange: field('reject').onChange });
  return (
    <>
      <div class="fields">
        <TextField label="Name" required maxLength={64} {...field('name')} />
        <NumberField label="From, ms" required {...field('from_ms')} />
        <NumberField label="To, ms" required {...field('to_ms')} />
        <NumberField label="Most segments" placeholder="No limit" min={1} step={1} {...field('max_count')} />
      </div>
      <ListField label="Markers, one on each line" placeholder="S 1" required byLine {...field('markers')} />
      <Check label="Subtract the mean before the marker" {...field('baseline')} />
      <h2>Reject a segment for</h2>
      <div class="fields">
        <NumberField label="A step over, µV" placeholder="Off" min={0} {...rule('gradient_uv')} />
        <NumberField label="A range over, µV" placeholder="Off" min={0} {...rule('difference_uv')} />
        <NumberField label="An amplitude over, µV" placeholder="Off" min={0} {...rule('amplitude_uv')} />
        <NumberField label="Activity under, µV" placeholder="Off" min={0} {...rule('low_activity_uv')} />
        <NumberField label="Low activity for, ms" placeholder="100" min={1} {...rule('low_activity_ms')} />
        <NumberField label="Judge from, ms" placeholder="The start" {...rule('from_ms')} />
        <NumberField label="Judge to, ms" placeholder="The end" {...rule('to_ms')} />
        <ListField label="Channels not judged" value={group.value.reject?.skip ?? []} onChange={rule('skip').onChange} />
      </div>
    </>
  );
}

export const Groups = (list: Editing<SegmentGroup[]>) => (
  <Rows<SegmentGroup> {...list} noun="group" most={16} make={() => ({ name: '', markers: [], from_ms: -100, to_ms: 800, baseline: true })}>
    {(group) => <Group {...group} />}
  </Rows>
);

const FIRST_STEP = { hz: 1, seconds: 5, pause_seconds: 10 };

export const Photic = (list: Editing<PhoticProgram[]>) => (
  <Rows<PhoticProgram> {...list} noun="program" most={16} make={() => ({ name: '', steps: [FIRST_STEP] })}>
    {(program) => (
      <>
        <TextField label="Name" required maxLength={64} {...bind(program)('name')} />
        <Rows<typeof FIRST_STEP> {...bind(program)('steps')} noun="step" most={100} make={() => program.value.steps.at(-1) ?? FIRST_STEP}>
          {(step) => (
            <div class="fields workspace-even">
              <NumberField label="Hz" required min={0} {...bind(step)('hz')} />
              <NumberField label="For, s" required min={0} {...bind(step)('seconds')} />
              <NumberField label="Pause, s" required min={0} {...bind(step)('pause_seconds')} />
            </div>
          )}
        </Rows>
      </>
    )}
  </Rows>
);
