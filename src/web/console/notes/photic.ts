import { useEffect, useState } from 'preact/hooks';
import { call, get, send } from '../../common/http';

export interface Photic {
  /** Absent where the gateway has no trigger output. */
  max_hz?: number;
  /** Absent unless flashes run. */
  run?: number;
  /** 0 in a pause. */
  hz: number;
  step: number;
  steps: number;
  remaining_s: number;
  ending?: string;
}

const CHANGED = 'photic-changed';
let latest: Photic | undefined;
let ownRun: number | undefined;
let orders = 0;

function show(view: Photic) {
  latest = view;
  dispatchEvent(new Event(CHANGED));
}

async function order(path: string, body?: unknown) {
  const view = await call<Photic>('POST', path, body);
  orders++;
  ownRun = view.run;
  show(view);
}

export const startFlashes = (request: { program: string } | { hz: number; seconds: number }) => order('photic', request);

/** Even if the order is lost, the flashes end, as nothing keeps them alive any more. */
export function stopFlashes() {
  ownRun = undefined;
  return order('photic/stop');
}

/** Asks how things stand, which also keeps alive the flashes that this page started. */
export async function refresh(signal: AbortSignal) {
  const ordersBefore = orders;
  const view = ownRun === undefined ? await get<Photic>('photic', signal) : ((await (await send(`photic/${ownRun}/alive`, { method: 'POST', signal })).json()) as Photic);

  // An answer from before a start must not hide the stop button.
  if (orders !== ordersBefore) return;
  if (view.run !== ownRun) ownRun = undefined;
  show(view);
}

export function usePhotic() {
  const [view, setView] = useState(latest);
  useEffect(() => {
    const follow = () => setView(latest);
    follow();
    addEventListener(CHANGED, follow);
    return () => removeEventListener(CHANGED, follow);
  }, []);
  return view;
}
