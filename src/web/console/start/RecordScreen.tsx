import { useEffect, useState } from 'preact/hooks';
import type { ScreenProps } from '../api';
import { forgetProgress } from './progress';
import { GuidedStart } from './GuidedStart';
import { Running, Waiting } from './Running';
import './start.css';

/** Leads to a recording, and then looks after it. */
export function RecordScreen(props: ScreenProps) {
  const { phase, recording } = props.status;
  const isPlanned = phase !== 'idle' && phase !== 'viewing';
  const [hasRecorded, setRecorded] = useState(false);
  const isRecording = recording !== undefined;
  useEffect(() => {
    if (isPlanned) {
      forgetProgress();
      setRecorded((before) => before || isRecording);
    } else if (phase === 'viewing') {
      setRecorded(false);
    }
  }, [phase, isPlanned, isRecording]);

  if (isPlanned) return phase === 'waiting' ? <Waiting {...props} /> : <Running {...props} />;
  return (
    <>
      {hasRecorded && <p class="notice good start-narrow">The recording has ended. It is under <a href="#recordings">Recordings</a>.</p>}
      <GuidedStart {...props} />
    </>
  );
}
