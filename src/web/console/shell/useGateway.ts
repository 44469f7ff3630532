import { useEffect, useState } from 'preact/hooks';
import { call, get } from '../../common/http';
import { repeat } from '../../common/polling';
import type { Status } from '../api';
import type { Workspace } from '../workspaces/model';

const STATUS_MS = 500;
const WORKSPACE_MS = 3000;
const PATIENCE_MS = 5000;
const TIME_MS = 180_000;

/** The gateway's last status and workspace, and since when it has not answered. */
export function useGateway() {
  const [heard, setHeard] = useState<{ status?: Status; silentSince?: Date }>({});
  const [workspace, setWorkspace] = useState<Workspace>();
  useEffect(
    () =>
      repeat(async () => {
        const asked = new Date();
        const status = await get<Status>('status', AbortSignal.timeout(PATIENCE_MS)).catch(() => undefined);
        setHeard((before) => (status ? { status } : { silentSince: asked, ...before }));
        return true;
      }, STATUS_MS),
    [],
  );

  const [name, phase, isHeard] = [heard.status?.workspace, heard.status?.phase, heard.status && !heard.silentSince];
  useEffect(
    () =>
      repeat(async (signal) => {
        const latest = await get<Workspace>('workspace', signal).catch(() => undefined);

        // Screens start afresh when this object changes, so an equal one must not replace it.
        setWorkspace((before) => (!latest || JSON.stringify(latest) === JSON.stringify(before) ? before : latest));
        return true;
      }, WORKSPACE_MS),
    [name, phase],
  );

  // A gateway that is back may have restarted with no clock.
  useEffect(() => (isHeard ? repeat(offerTime, TIME_MS) : undefined), [isHeard]);
  return { ...heard, workspace };
}

async function offerTime(signal: AbortSignal) {
  try {
    const asked = performance.now();
    await get('status', signal);
    await call('PUT', 'time', { utc: new Date().toISOString(), round_trip_s: (performance.now() - asked) / 1000 });
  } catch {
    // The status bar tells of a gateway that does not answer.
  }
  return true;
}
