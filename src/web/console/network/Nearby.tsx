import { useCallback, useEffect, useState } from 'preact/hooks';
import { Check, Field, TextField } from '../../common/fields';
import { call } from '../../common/http';
import { Failure } from '../../common/parts';
import { useAction } from '../../common/useAction';
import type { JoinReport, SeenNetwork } from './model';

const kinds = { open: 'Open', wpa: 'Password', wpa3: 'Password', unsupported: 'Not supported' };

interface Props {
  onBegun: (report: JoinReport) => void;
}

/** Without a network, it asks for the name too. */
function JoinForm({ network, onBegun }: Props & { network?: SeenNetwork }) {
  const [name, setName] = useState(network?.name ?? '');
  const [password, setPassword] = useState('');
  const [isShown, setShown] = useState(false);
  const { isBusy, error, run } = useAction();

  function submit(event: Event) {
    event.preventDefault();
    run(() => call<JoinReport>('PUT', 'network', { name, password }).then(onBegun));
  }

  return (
    <form class="network-join" onSubmit={submit}>
      {!network && <TextField label="Network name" required maxLength={32} value={name} onChange={setName} />}
      {network?.security !== 'open' && (
        <>
          <Field label="Password">
            <input type={isShown ? 'text' : 'password'} required={!!network} autocomplete="off" autocapitalize="off" spellcheck={false} value={password} onInput={(event) => setPassword(event.currentTarget.value)} />
          </Field>
          <Check label="Show what I type" value={isShown} onChange={setShown} />
        </>
      )}
      <p class="muted small">This phone loses the gateway while it joins. A recording goes on.</p>
      <Failure message={error} />
      <button class="primary" disabled={isBusy}>Join</button>
    </form>
  );
}

export function Nearby({ onBegun }: Props) {
  const [networks, setNetworks] = useState<SeenNetwork[]>();

  // No network has the empty name, which stands for a hidden one.
  const [chosen, setChosen] = useState<string>();
  const { isBusy, error, run } = useAction();
  const scan = useCallback(() => run(() => call<SeenNetwork[]>('POST', 'network/scan').then(setNetworks)), [run]);
  useEffect(scan, [scan]);
  const toggle = (name: string) => setChosen(chosen === name ? undefined : name);

  return (
    <section class="card">
      <div class="network-head">
        <h2>Networks in reach</h2>
        <button disabled={isBusy} onClick={scan}>{isBusy ? 'Scanning…' : 'Scan again'}</button>
      </div>
      <Failure message={error} />
      {networks?.length === 0 && <p class="muted">None was found. Some adapters cannot scan while they are a hotspot, so type the name.</p>}
      <ul class="network-list">
        {networks?.map((network) => (
          <li key={network.name}>
            <button aria-expanded={chosen === network.name} disabled={network.security === 'unsupported'} onClick={() => toggle(network.name)}>
              <span>{network.name}</span>
              <span class="muted small">{kinds[network.security]} · {network.strength} %</span>
            </button>
            {chosen === network.name && <JoinForm network={network} onBegun={onBegun} />}
          </li>
        ))}
        <li>
          <button aria-expanded={chosen === ''} onClick={() => toggle('')}>Another network…</button>
          {chosen === '' && <JoinForm onBegun={onBegun} />}
        </li>
      </ul>
    </section>
  );
}
