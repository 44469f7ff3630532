import { useState } from 'preact/hooks';
import { messageOf } from '../common/http';
import { logIn, type Session } from './api';
import { Failure } from '../common/parts';

export function Login({ error, onError, onLogin }: { error: string; onError: (message: string) => void; onLogin: (session: Session) => void }) {
  const [name, setName] = useState('');
  const [password, setPassword] = useState('');

  function submit(event: Event) {
    event.preventDefault();
    logIn({ name, password }).then(onLogin, (failure: unknown) => onError(messageOf(failure)));
  }

  return (
    <form class="card login" onSubmit={submit}>
      <h1 class="brand">
        <img src="icon.svg" alt="" />
        EdgeGateway <span>archive</span>
      </h1>
      <label>
        Name
        <input required autocomplete="username" autocapitalize="none" value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <label>
        Password
        <input required type="password" autocomplete="current-password" value={password} onInput={(event) => setPassword(event.currentTarget.value)} />
      </label>
      <Failure message={error} />
      <button class="primary">Log in</button>
      <p class="muted">In trial mode, open the link that the archive printed when it started.</p>
    </form>
  );
}
