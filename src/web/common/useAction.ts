import { useCallback, useState } from 'preact/hooks';
import { messageOf } from './http';

/** Runs what a button asks for, and tells whether that is under way and why it failed. */
export function useAction() {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  const run = useCallback((work: () => Promise<unknown>) => {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error: messageOf(error) }),
    );
  }, []);
  return { ...state, run };
}
