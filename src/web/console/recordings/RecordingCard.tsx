import type { ComponentChildren } from 'preact';
import { bytes, counted, span } from '../../common/format';
import { Badge, Facts, Failure } from '../../common/parts';
import { clock } from '../../viewer/model';
import { FORMATS, startOf, titleOf, type CopyProgress, type StoredRecording } from './model';

interface Props {
  recording: StoredRecording;
  hasArchive: boolean;
  progress: CopyProgress | undefined;
  /** Its buttons. */
  children: ComponentChildren;
}

const STEPS: Partial<Record<CopyProgress['step'], string>> = { waiting: 'Waiting to be copied', writing: 'Copying', verifying: 'Reading back' };

export const Losses = ({ losses }: { losses: string[] }) => <ul>{losses.map((loss) => <li key={loss}>{loss}</li>)}</ul>;

export function RecordingCard({ recording, hasArchive, progress, children }: Props) {
  const { copy, running, receipted } = recording;
  const step = progress && STEPS[progress.step];
  return (
    <article class="card recordings-card" aria-label={titleOf(recording)}>
      <div class="row">
        <h2>{titleOf(recording)}</h2>
        {running ? <Badge tone="bad">Recording</Badge> : !recording.complete && <Badge tone="warn">Incomplete</Badge>}
        {recording.sealed && <Badge tone="plain">Sealed</Badge>}
        {receipted && <Badge tone="good">Receipted</Badge>}
        {!receipted && !running && (hasArchive || !copy) && <Badge tone="plain">{hasArchive ? 'Not yet receipted' : 'Only on the gateway'}</Badge>}
      </div>
      <Facts
        facts={{
          Start: startOf(recording),
          Length: clock(recording.duration_s),
          Gaps: recording.gaps === 0 ? 'None' : `${recording.gaps}, ${span(recording.gap_s)}`,
          Size: bytes(recording.bytes),
          Attached: recording.attachments > 0 && counted(recording.attachments, 'file'),
          Comment: recording.comment,
        }}
      />
      <Failure message={recording.unreadable ?? progress?.error} />
      {recording.sealed && <p class="notice plain">Only the archive’s key opens a sealed recording, so it leaves the gateway as .egr alone.</p>}
      {recording.released && <p class="notice plain">Part of it is now in the archive alone. Get the whole from there.</p>}
      {step && (
        <label class="notice plain recordings-progress">
          {step} {progress.step !== 'waiting' && `${Math.floor(100 * progress.share)} %`}
          <progress value={progress.share} />
        </label>
      )}
      {copy && !step && (
        <div role="status" class={`notice ${copy.losses.length > 0 ? 'warn' : 'good'}`}>
          Copied to {copy.destination} as {FORMATS[copy.format]}, read back and verified. {copy.losses.length > 0 ? <>Please note:<Losses losses={copy.losses} /></> : 'Nothing was lost.'}
        </div>
      )}
      <div class="row recordings-actions">{children}</div>
    </article>
  );
}
