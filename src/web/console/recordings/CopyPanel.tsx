import { useState } from 'preact/hooks';
import { bytes, counted } from '../../common/format';
import { call, messageOf } from '../../common/http';
import { Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { FORMATS, type Destination, type Format, type StoredRecording } from './model';

interface Props {
  chosen: StoredRecording[];
  format: Format;
  isRunning: boolean;
  onDone: () => void;
}

export function CopyPanel({ chosen, format: wanted, isRunning, onDone }: Props) {
  const destinations = usePolled<Destination[]>('destinations', 2000).data;
  const [destinationId, setDestinationId] = useState<string>();
  const [error, setError] = useState<string>();
  const destination = destinations?.find(({ id }) => id === destinationId) ?? destinations?.[0];
  const format = chosen.some(({ sealed }) => sealed) ? 'egr' : wanted;
  const attempt = (order: Promise<unknown>) => void order.then(onDone, (failure: unknown) => setError(messageOf(failure)));

  return (
    <div class="card stack recordings-copy" role="group" aria-label="Copy to a stick">
      {isRunning ? (
        <div class="row">
          <span>Leave the stick in until its copies are verified.</span>
          <button onClick={() => attempt(call('DELETE', 'copy'))}>Cancel copy</button>
        </div>
      ) : destination ? (
        <div class="row">
          <select aria-label="Destination" value={destination.id} onChange={(event) => setDestinationId(event.currentTarget.value)}>
            {destinations?.map(({ id, folder, free_bytes }) => <option key={id} value={id}>{folder}, {bytes(free_bytes)} free</option>)}
          </select>
          <button class="primary" onClick={() => attempt(call('POST', 'copy', { recordings: chosen.map(({ id }) => id), format, destination: destination.id }))}>
            Copy {counted(chosen.length, 'recording')} as {FORMATS[format]}
          </button>
        </div>
      ) : (
        <span class="muted">{destinations ? 'Plug a USB stick into the gateway. It shows here once it is mounted.' : 'Looking for sticks…'}</span>
      )}
      {!isRunning && destination?.on_card && <p class="notice warn">This folder lies on the gateway’s own card.</p>}
      <Failure message={error} />
    </div>
  );
}
