import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { get, LOGGED_OUT, messageOf } from '../common/http';
import { logIn, logOut, type Session } from './api';
import { Gateways } from './Gateways';
import { Login } from './Login';
import { Failure } from '../common/parts';
import { RecordingPage } from './RecordingPage';
import { Recordings } from './Recordings';
import './style.css';

const LINK_PREFIX = '#login=';

function App() {
  // Undefined until the archive has said whether it knows this browser.
  const [session, setSession] = useState<Session | null>();
  const [error, setError] = useState('');
  const [route, setRoute] = useState(location.hash);

  useEffect(() => {
    const resume = () => get<Session>('session').then(setSession, () => setSession(null));
    const onRoute = () => {
      const { hash } = location;
      setError('');
      if (hash.startsWith(LINK_PREFIX)) {
        // The token must not stay in the address bar.
        history.replaceState(null, '', location.pathname);
        logIn({ token: hash.slice(LINK_PREFIX.length) }).then(setSession, (failure: unknown) => {
          setError(messageOf(failure));
          void resume();
        });
      }

      setRoute(location.hash);
      scrollTo(0, 0);
    };
    if (location.hash.startsWith(LINK_PREFIX)) onRoute();
    else void resume();
    addEventListener('hashchange', onRoute);
    addEventListener(LOGGED_OUT, () => setSession(null));
  }, []);

  if (session === undefined) return null;
  if (session === null) {
    const onLogin = (started: Session) => {
      setError('');
      setSession(started);
    };
    return <Login error={error} onError={setError} onLogin={onLogin} />;
  }

  const recording = /^#\/recordings\/([\w-]+)$/.exec(route)?.[1];
  return (
    <>
      <header>
        <a href="#/" class="brand">
          <img src="icon.svg" alt="" />
          EdgeGateway <span>archive</span>
        </a>
        <span class="muted user">{session.name}</span>
        <button onClick={() => void logOut().catch((failure: unknown) => setError(messageOf(failure)))}>Log out</button>
      </header>
      <main>
        <Failure message={error} />
        {recording ? (
          <RecordingPage key={recording} id={recording} />
        ) : (
          <>
            <Gateways />
            <Recordings />
          </>
        )}
      </main>
    </>
  );
}

render(<App />, document.body);
