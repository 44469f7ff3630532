import { useEffect } from 'preact/hooks';
import { repeat } from '../../common/polling';
import type { ScreenProps } from '../api';
import './notes.css';
import { refresh, stopFlashes, usePhotic } from './photic';
import { useAction } from '../../common/useAction';

/** It is this button that keeps flashes alive, so they cannot go on while it is off the screen. */
export function PhoticStop({ status }: ScreenProps) {
  const photic = usePhotic();
  const { run, error } = useAction();
  const isRunning = photic?.run !== undefined;
  const isWatching = isRunning || status.recording !== undefined;
  useEffect(() => (isWatching ? repeat((signal) => refresh(signal).then(() => true, () => true), 500) : undefined), [isWatching]);
  useEffect(() => {
    const stopOnEscape = (event: KeyboardEvent) => {
      if (event.key === 'Escape' && isRunning) run(stopFlashes);
    };
    addEventListener('keydown', stopOnEscape);
    return () => removeEventListener('keydown', stopOnEscape);
  }, [run, isRunning]);

  if (!isRunning) return null;
  const facts = [photic.hz > 0 ? `${photic.hz} Hz` : 'Dark', photic.steps > 1 && `step ${photic.step} of ${photic.steps}`, `${Math.ceil(photic.remaining_s)} s left`];
  return (
    <button type="button" class="photic-stop" onClick={() => run(stopFlashes)}>
      <strong>Stop flashes</strong>
      <span>{error ? `${error} The lamp goes off by itself within 3 s.` : facts.filter(Boolean).join(' · ')}</span>
    </button>
  );
}
