import type { ComponentChildren } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { messageOf } from '../../common/http';
import { Failure } from '../../common/parts';
import { PhoticStop } from '../notes/PhoticStop';
import { Navigation } from './Navigation';
import { home, screens } from './screens';
import './shell.css';
import { StatusBar } from './StatusBar';
import { useGateway } from './useGateway';

/** The screen's part of the address. A screen may keep its own state after a slash or a question mark. */
function useHash() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash.split(/[/?]/)[0];
}

/** A screen that fails must not take the status and the stop button with it. */
function Contained({ children }: { children: ComponentChildren }) {
  const [error] = useErrorBoundary(reportError) as [unknown, unknown];
  return error ? <Failure message={`This screen failed, which does not affect a recording. Load the page again. ${messageOf(error)}`} /> : <>{children}</>;
}

/** The technician's console. */
export function Shell() {
  const { status, workspace, silentSince } = useGateway();
  const hash = useHash();
  const screen = screens.find((known) => known.hash === hash) ?? home;
  useEffect(() => {
    document.title = `${screen.title} · ${status?.gateway ?? 'EdgeGateway'}`;
    scrollTo(0, 0);
  }, [screen, status?.gateway]);

  return (
    <div class="shell">
      <div class="shell-top">
        <StatusBar status={status} silentSince={silentSince} />
      </div>
      <Navigation current={screen} gateway={status?.gateway} />
      <main>
        <Contained key={screen.hash}>{status && workspace && <screen.View status={status} workspace={workspace} />}</Contained>
      </main>
      {status && workspace && <PhoticStop status={status} workspace={workspace} />}
    </div>
  );
}
