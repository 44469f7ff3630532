import { useState } from 'preact/hooks';
import { Confirm } from '../../common/Confirm';
import { bytes, counted } from '../../common/format';
import { call } from '../../common/http';
import { Badge, Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { useAction } from '../../common/useAction';
import { command, type Status } from '../api';

/** One double tap must not answer both questions. */
const DOUBLE_TAP_MS = 600;

interface Kit {
  running: boolean;
  recordings: { id: string; participant?: string; order_id?: string; bytes: number; receipted: boolean }[];
  losses: string[];
}

/** A question keeps the kit as it was shown, so that the answer covers nothing that came later. */
interface Question {
  about: 'stop' | 'removal' | 'loss';
  kit: Kit;
}

function Receipts({ kit, status }: { kit: Kit; status: Status }) {
  if (kit.running) return <p class="notice plain">A recording runs or waits.</p>;
  if (kit.losses.length === 0) return <p class="notice good">{kit.recordings.length > 0 ? 'The archive has receipted everything.' : 'The kit holds no recordings.'}</p>;
  if (kit.recordings.every((recording) => recording.receipted)) return <p class="notice warn">No receipt will come for this: {kit.losses.join(' ')}</p>;
  return (
    <p class="notice warn">
      {status.has_archive ? `Not all is receipted: ${bytes(status.backlog_bytes)} still to upload. Keep the kit on a network.` : 'This gateway uploads to no archive. Copy the recordings first.'}
    </p>
  );
}

export function CheckIn({ status, onDone }: { status: Status; onDone: () => void }) {
  const { data: kit, error: silence } = usePolled<Kit>('check-in', 1500);
  const [question, setQuestion] = useState<Question>();
  const [isDone, setDone] = useState(false);
  const { isBusy, error, run } = useAction();

  function answer(isYes: boolean) {
    setQuestion(undefined);
    if (!isYes || !question) return;
    const { about, kit: seen } = question;
    setDone(false);
    if (about === 'stop') run(() => command('stop'));
    else if (about === 'removal' && seen.losses.length > 0) setTimeout(() => setQuestion({ about: 'loss', kit: seen }), DOUBLE_TAP_MS);
    else run(() => call('POST', 'check-in', { recordings: seen.recordings.map(({ id }) => id), accepted_losses: seen.losses }).then(() => setDone(true)).then(onDone));
  }

  if (!kit) return <Failure message={silence} />;
  return (
    <section class="card kit-check-in">
      <h2>Check in a returned kit</h2>
      <p class="muted">Removes the patient’s recordings, pairings and Wi-Fi password, so that the kit can go out again.</p>
      <ul class="kit-recordings">
        {kit.recordings.map((recording) => (
          <li key={recording.id}>
            <div>
              {[recording.participant, recording.order_id].filter(Boolean).join(' · ') || 'No participant code'}
              <div class="muted small">{recording.id.slice(0, 8)} · {bytes(recording.bytes)}</div>
            </div>
            {recording.id === status.recording?.id ? <Badge tone="plain">Running</Badge> : <Badge tone={recording.receipted ? 'good' : 'warn'}>{recording.receipted ? 'Receipted' : 'Not receipted'}</Badge>}
          </li>
        ))}
      </ul>
      {isDone && !kit.running && kit.recordings.length === 0 ? <p role="status" class="notice good">Checked in. The kit is ready for the next patient.</p> : <Receipts kit={kit} status={status} />}
      <Failure message={error ?? silence} />
      <button class={kit.running || kit.losses.length === 0 ? 'primary' : ''} disabled={isBusy} onClick={() => setQuestion({ about: kit.running ? 'stop' : 'removal', kit })}>
        {kit.running ? 'End the recording' : 'Remove the patient’s data'}
      </button>
      {question?.about === 'stop' && <Confirm question="End the recording for good?" yes="End it" no="Keep recording" onAnswer={answer} />}
      {question?.about === 'removal' && (
        <Confirm question="Remove the patient’s data?" yes="Remove" no="Keep" onAnswer={answer}>
          <p>This removes {counted(question.kit.recordings.length, 'recording')}, the patient’s pairings and the Wi-Fi password. If this phone is on that Wi-Fi, it loses the gateway.</p>
        </Confirm>
      )}
      {question?.about === 'loss' && (
        <Confirm question="This will be lost for good, unless you have a copy" yes="Delete without a receipt" no="Keep" onAnswer={answer}>
          <ul class="kit-losses bad">{question.kit.losses.map((loss) => <li key={loss}>{loss}</li>)}</ul>
        </Confirm>
      )}
    </section>
  );
}
