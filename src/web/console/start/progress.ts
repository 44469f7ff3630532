import { useKept } from '../../common/useKept';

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
  /** Why battery use must be confirmed. */
  hazard?: string | undefined;
  /** Why the device gives no impedances. */
  whyNoCheck?: string | undefined;
}

const KEY = 'guided-start';

export const forgetProgress = () => sessionStorage.removeItem(KEY);

export function useProgress() {
  const [progress, setProgress] = useKept<Progress>(KEY, { step: 'setup' });
  return [progress, (change: Partial<Progress>) => setProgress((before) => ({ ...before, ...change }))] as const;
}
