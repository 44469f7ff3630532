import { useEffect, useRef, useState } from 'preact/hooks';
import { call, messageOf } from '../../common/http';
import { Failure } from '../../common/parts';
import { FORMATS, startOf, titleOf, type StoredRecording } from './model';
import { Losses } from './RecordingCard';

interface Props {
  recording: StoredRecording;
  hasArchive: boolean;
  onDeleted: () => void;
  onClose: () => void;
}

export function DeleteDialog({ recording, hasArchive, onDeleted, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const copy = recording.receipted ? undefined : recording.copy;
  const isLossy = copy !== undefined && copy.losses.length > 0;
  useEffect(() => dialog.current?.showModal(), []);

  function remove() {
    setBusy(true);
    call('DELETE', `recordings/${recording.id}?accept_losses=${isLossy}`).then(onDeleted, (failure: unknown) => {
      setError(messageOf(failure));
      setBusy(false);
    });
  }

  return (
    <dialog ref={dialog} class="card recordings-dialog" aria-label="Delete from the gateway" onClose={onClose}>
      <h1>Delete from the gateway?</h1>
      <p>{titleOf(recording)}<br /><span class="muted">{startOf(recording)}</span></p>
      {recording.receipted && <p class="notice good">The archive has receipted all of it.</p>}
      {copy && (
        <div class={`notice ${isLossy ? 'warn' : 'good'}`}>
          The {FORMATS[copy.format]} copy in {copy.destination} was read back and verified, and will be the only one.{' '}
          {isLossy ? <>What it lacks is then lost for good:<Losses losses={copy.losses} /></> : 'Its format lost nothing.'}
        </div>
      )}
      {copy && hasArchive && <p class="notice warn">The archive has not receipted it, and will not get the rest from this gateway.</p>}
      <Failure message={error} />
      <div class="row">
        <button onClick={onClose}>Keep it</button>
        <button class="bad" disabled={isBusy} onClick={remove}>Delete for good</button>
      </div>
    </dialog>
  );
}
