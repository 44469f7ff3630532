import { useCallback, useState } from 'preact/hooks';
import { messageOf } from '../../common/http';

/** Runs requests, and keeps why the last one failed. */
export function useAction() {
  const [error, setError] = useState<string>();
  const act = useCallback((work: () => Promise<unknown>) => {
    work().then(
      () => setError(undefined),
      (failure: unknown) => setError(messageOf(failure)),
    );
  }, []);
  return { act, error };
}
