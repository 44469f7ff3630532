import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { Check } from '../../common/fields';
import { counted } from '../../common/format';
import type { ScreenProps } from '../api';
import { HeadMap } from '../live/HeadMap';

const MOST_NAMED = 8;
const UNMEASURED = '';

interface Props extends ScreenProps {
  isBusy: boolean;
  error: string | undefined;
  back: ComponentChildren;
  onAgain: () => void;
  onDone: () => void;
}

export function ImpedanceStep({ status, workspace, isBusy, error, back, onAgain, onDone }: Props) {
  const isMeasured = status.impedances.length > 0;
  const poor = isMeasured ? status.impedances.filter(({ level }) => level === 'bad' || level === 'off').map(({ name }) => name) : [UNMEASURED];

  // By name, so that an electrode which turns bad afterwards is asked about again.
  const [accepted, setAccepted] = useState<string[]>([]);
  const isAccepted = poor.every((name) => accepted.includes(name));
  const named = poor.length > MOST_NAMED ? counted(poor.length, 'electrode') : poor.join(', ');
  return (
    <>
      <HeadMap status={status} workspace={workspace} />
      <Actions error={error}>
        {poor.length > 0 && (
          <Check label={isMeasured ? `Accept bad or missing values: ${named}` : 'Accept that there are no values yet'} value={isAccepted} onChange={(isOn) => setAccepted(isOn ? poor : [])} />
        )}
        {back}
        {status.mode !== 'impedance' && <button type="button" disabled={isBusy} onClick={onAgain}>Measure again</button>}
        <button type="button" class="primary" disabled={isBusy || !isAccepted} onClick={onDone}>Continue</button>
      </Actions>
    </>
  );
}
