import { useState } from 'preact/hooks';

/** An order that the archive has left for this gateway. */
export interface Order {
  id: string;
  workspace?: string;
  hours?: number;
}

/** How far the guided start has come. */
export interface Progress {
  step: 'setup' | 'battery' | 'impedance' | 'signal' | 'details';
  order?: Order | undefined;
  /** Why the device gives no impedances. */
  whyNoCheck?: string | undefined;
}

const KEY = 'guided-start';

export const forgetProgress = () => sessionStorage.removeItem(KEY);

/** It outlasts a visit to another screen, and a phone that reloads its tab. */
export function useProgress() {
  const [progress, setProgress] = useState(() => JSON.parse(sessionStorage.getItem(KEY) ?? '{"step":"setup"}') as Progress);
  const advance = (change: Partial<Progress>) =>
    setProgress((before) => {
      const after = { ...before, ...change };
      sessionStorage.setItem(KEY, JSON.stringify(after));
      return after;
    });
  return [progress, advance] as const;
}
