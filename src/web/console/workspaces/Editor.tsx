import { Check, ListField, NumberField, TextField } from '../../common/fields';
import { Channels } from './Channels';
import { describeFilters, Filters } from './Filters';
import type { FilterPath, Workspace } from './model';
import { bind, KeyedRows, Rows, Section, type Editing } from './parts';
import { Groups, Montages, Photic } from './Programs';

type Impedance = NonNullable<Workspace['impedance']>;

const USUAL_IMPEDANCE: Impedance = { at_start: true, at_end: true, good_kiloohms: 5, bad_kiloohms: 20, series_kiloohms: 0 };

const OptionalFilters = ({ title, label, value, onChange }: Editing<FilterPath | undefined> & { title: string; label: string }) => (
  <Section title={title} summary={describeFilters(value)}>
    <Check label={label} value={!!value} onChange={(isOn) => onChange(isOn ? { high_pass_hz: 0.1, low_pass_hz: 30, notch_hz: 0 } : undefined)} />
    {value && <Filters value={value} onChange={onChange} />}
  </Section>
);

function Levels({ value, onChange }: Editing<Impedance | undefined>) {
  const field = value && bind({ value, onChange });
  return (
    <Section title="Impedance" summary={value ? `Good to ${value.good_kiloohms} kΩ` : 'As in the settings'}>
      <Check label="Own levels and checks" value={!!value} onChange={(isOn) => onChange(isOn ? USUAL_IMPEDANCE : undefined)} />
      {field && (
        <div class="fields">
          <NumberField label="Good up to, kΩ" required min={0} {...field('good_kiloohms')} />
          <NumberField label="Bad above, kΩ" required min={0} {...field('bad_kiloohms')} />
          <NumberField label="Series resistor, kΩ" min={0} {...field('series_kiloohms')} />
          <NumberField label="Check every, min" placeholder="Never" min={1} {...field('every_minutes')} />
          <Check label="Check at start" {...field('at_start')} />
          <Check label="Check at end" {...field('at_end')} />
        </div>
      )}
    </Section>
  );
}

/** Every field of a workspace. */
export function Editor(editing: Editing<Workspace>) {
  const { value: workspace } = editing;
  const field = bind(editing);
  return (
    <>
      <section class="card stack">
        <div class="fields roomy">
          <TextField label="Workspace name" required maxLength={64} {...field('name')} />
          <NumberField label="Usual length in hours" placeholder="Until stopped" min={0} {...field('hours')} />
        </div>
        <TextField label="Description" maxLength={1000} {...field('description')} />
      </section>
      <Section title="Devices" summary={workspace.sources.length + workspace.triggers.length || 'As in the settings'}>
        <ListField label="Sources, one on each line" placeholder="As in the settings" byLine {...field('sources')} />
        <ListField label="Trigger inputs, one on each line" placeholder="As in the settings" byLine {...field('triggers')} />
      </Section>
      <Section title="Channels" summary={workspace.channels.length || 'As the devices name them'}><Channels {...field('channels')} /></Section>
      <Levels {...field('impedance')} />
      <Section title="Display filters" summary={describeFilters(workspace.display_filters)}><Filters {...field('display_filters')} /></Section>
      <OptionalFilters title="Segment filters" label="Filter before segments are cut" {...field('segment_filters')} />
      <OptionalFilters title="Saved filters" label="Store a filtered copy beside the raw samples" {...field('saved_filters')} />
      <Section title="Montages" summary={workspace.montages.length}><Montages {...field('montages')} /></Section>
      <Section title="Trigger names" summary={Object.keys(workspace.trigger_names).length}>
        <KeyedRows<string> {...field('trigger_names')} noun="trigger name" blank="">
          {(marker, name) => (
            <>
              <TextField label="Marker" placeholder="S 1" required {...marker} />
              <TextField label="Name" required maxLength={64} {...name} />
            </>
          )}
        </KeyedRows>
        <NumberField label="Warn when triggers stop for, s" placeholder="Never" min={0} {...field('trigger_silence_seconds')} />
      </Section>
      <Section title="Segment groups" summary={workspace.groups.length}><Groups {...field('groups')} /></Section>
      <Section title="Preset notes" summary={workspace.notes.length}>
        <Rows<string> {...field('notes')} noun="note" most={10} make={() => ''}>
          {(note, index) => <TextField label={`Key ${(index + 1) % 10}`} required maxLength={200} {...note} />}
        </Rows>
      </Section>
      <Section title="Photic programs" summary={workspace.photic.length}><Photic {...field('photic')} /></Section>
    </>
  );
}
