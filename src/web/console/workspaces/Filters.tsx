import { ChoiceField, NumberField, TextField } from '../../common/fields';
import type { ChannelFilters, FilterPath } from './model';
import { bind, KeyedRows, type Editing } from './parts';

export const describeFilters = (path: FilterPath | undefined) =>
  [path?.high_pass_hz && `from ${path.high_pass_hz} Hz`, path?.low_pass_hz && `to ${path.low_pass_hz} Hz`, path?.notch_hz && `notch ${path.notch_hz} Hz`].filter(Boolean).join(' ') || (path ? 'Unfiltered' : '');

export function Filters(path: Editing<FilterPath>) {
  const field = bind(path);
  const { high_pass_hz: highPass, channels = {} } = path.value;
  return (
    <>
      <div class="fields">
        <NumberField label="High-pass, Hz" min={0} {...field('high_pass_hz')} />
        <NumberField label="Low-pass, Hz" min={0} {...field('low_pass_hz')} />
        <NumberField label="Notch, Hz" min={0} {...field('notch_hz')} />
      </div>
      <p class="muted small">0 switches a filter off.{highPass > 0 && ` The high-pass has a time constant of ${Number((1 / (2 * Math.PI * highPass)).toPrecision(2))} s.`}</p>
      <KeyedRows<ChannelFilters> value={channels} onChange={field('channels').onChange} noun="exception" blank={{}}>
        {(channel, own) => (
          <>
            <TextField label="Channel" required {...channel} />
            <NumberField label="High-pass, Hz" placeholder="As above" min={0} {...bind(own)('high_pass_hz')} />
            <NumberField label="Low-pass, Hz" placeholder="As above" min={0} {...bind(own)('low_pass_hz')} />
            <ChoiceField label="Notch" choices={[['common', 'As above'], ['off', 'Off']]} value={own.value.notch === false ? 'off' : 'common'} onChange={(to) => bind(own)('notch').onChange(to === 'off' ? false : undefined)} />
          </>
        )}
      </KeyedRows>
    </>
  );
}
