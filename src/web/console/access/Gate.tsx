import { Fragment, type ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call, get, LOGGED_OUT, messageOf } from '../../common/http';
import { repeat } from '../../common/polling';
import { PinForm } from './PinForm';

export type Role = 'technician' | 'patient';

interface Session {
  role: Role | 'anyone';
}

const RETRY_MS = 2000;

/** Takes the PIN of a scanned code out of the address, so that it stays neither in view nor in the tab's history. */
function takePin() {
  const pin = /^#pin=(\d+)$/.exec(location.hash)?.[1];
  if (pin) history.replaceState(null, '', location.pathname);
  return pin;
}

/** Pairs the browser where that is needed, and then shows what its role may see. */
export function Gate({ children }: { children: (role: Role) => ComponentChildren }) {
  const [state, setState] = useState<{ role?: Session['role']; error?: string }>({});
  const pair = (pin: string) =>
    call<Session>('POST', 'session', { pin }).then(setState, (error: unknown) => setState({ role: 'anyone', error: messageOf(error) }));

  useEffect(() => {
    const followLink = () => {
      const pin = takePin();
      if (pin) void pair(pin);
      return pin !== undefined;
    };
    const ask = (signal: AbortSignal) =>
      get<Session>('session', signal).then(
        (session) => (setState(session), false),
        (error: unknown) => (setState({ error: messageOf(error) }), true),
      );
    const leave = () => setState({ role: 'anyone' });
    const stop = followLink() ? undefined : repeat(ask, RETRY_MS);
    addEventListener('hashchange', followLink);
    addEventListener(LOGGED_OUT, leave);
    return () => {
      stop?.();
      removeEventListener('hashchange', followLink);
      removeEventListener(LOGGED_OUT, leave);
    };
  }, []);

  if (state.role === 'technician' || state.role === 'patient') return <Fragment key={state.role}>{children(state.role)}</Fragment>;
  return state.role || state.error ? <PinForm error={state.error} onPin={pair} /> : null;
}
