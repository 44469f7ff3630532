import { useState } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { Confirm } from '../../common/Confirm';
import { span } from '../../common/format';
import { Facts } from '../../common/parts';
import { useAction } from '../../common/useAction';
import { command, type ScreenProps, type Status } from '../api';
import { HeadMap } from '../live/HeadMap';
import { LiveScreen } from '../live/LiveScreen';
import { NotesPanel } from '../notes/NotesPanel';
import { TriggerCounts } from '../notes/TriggerCounts';

const localTime = (instant: string | undefined) => instant && new Date(instant).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });

function Plan({ status: { request = {}, recording, workspace } }: { status: Status }) {
  const split = [request.split_minutes && `every ${request.split_minutes} min`, request.split_at && `daily at ${request.split_at.slice(0, 5)}`].filter(Boolean).join(', ');
  return (
    <Facts
      facts={{
        Participant: request.participant, Visit: request.visit, Task: request.task, Run: request.run, Order: request.order_id, Workspace: workspace,
        Starts: !recording && localTime(request.starts_at), Stops: localTime(request.stops_at), Length: request.hours && `${request.hours} h`, Split: split,
        [split ? 'This part ends in' : 'Ends in']: recording?.remaining_s !== undefined && span(Math.max(1, Math.round(recording.remaining_s))),
        Comment: request.comment,
      }}
    />
  );
}

/** A recording that waits for its time or its devices. */
export function Waiting({ status }: ScreenProps) {
  const { run, isBusy, error } = useAction();
  const [isAsking, setAsking] = useState(false);
  const isEarly = Date.parse(status.request?.starts_at ?? '') > Date.now();
  return (
    <div class="start start-narrow">
      <section class="card">
        <h1>{isEarly ? 'The recording is scheduled' : 'The recording waits for its devices'}</h1>
        <p class="muted">It begins by itself. You can close this page.</p>
        <Plan status={status} />
      </section>
      <Actions error={error}>
        <button type="button" class="danger" disabled={isBusy} onClick={() => setAsking(true)}>Cancel</button>
      </Actions>
      {isAsking && <Confirm question="Cancel the recording?" yes="Cancel recording" no="Keep waiting" onAnswer={(isYes) => { setAsking(false); if (isYes) run(() => command('stop')); }} />}
    </div>
  );
}

export function Running(props: ScreenProps) {
  const { status } = props;
  const { run, isBusy, error } = useAction();
  const [shown, show] = useState<'signal' | 'impedance'>('signal');
  const [ending, setEnding] = useState<'asking' | 'ending'>();
  const isPaused = status.phase === 'paused';
  const isLocked = isBusy || ending === 'ending';
  function answer(isYes: boolean) {
    setEnding(undefined);
    if (isYes) run(() => command('stop').then(() => setEnding('ending')));
  }

  return (
    <div class="start">
      <div class="start-running">
        <div class="stack">
          {shown === 'signal' ? <LiveScreen {...props} /> : <HeadMap {...props} />}
        </div>
        <div class="stack">
          <NotesPanel {...props} />
          <TriggerCounts {...props} />
          <section class="card"><h2>This recording</h2><Plan status={status} /></section>
        </div>
      </div>
      <Actions error={error}>
        <button type="button" class={isPaused ? 'primary' : ''} disabled={isLocked} onClick={() => run(() => command(isPaused ? 'resume' : 'pause'))}>{isPaused ? 'Resume' : 'Pause'}</button>
        {shown === 'signal' ? (
          <button type="button" disabled={isLocked} onClick={() => run(() => command('impedance').then(() => show('impedance')))}>Check impedance</button>
        ) : (
          <button type="button" onClick={() => show('signal')}>Show signal</button>
        )}
        <button type="button" class="danger" disabled={isLocked} onClick={() => setEnding('asking')}>{ending === 'ending' ? 'Ending…' : 'Stop'}</button>
      </Actions>
      {ending === 'asking' && (
        <Confirm question="Stop the recording?" yes="Stop recording" no="Keep recording" onAnswer={answer}>
          <p>It cannot be continued afterwards. For a break, pause it.</p>
        </Confirm>
      )}
    </div>
  );
}
