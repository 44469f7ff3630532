import { useState } from 'preact/hooks';
import { Failure } from '../../common/parts';
import { useAction } from '../../common/useAction';
import './access.css';

const DIGITS = 9;

/** Patients meet this form too. */
const words = navigator.language.startsWith('de')
  ? { ask: 'Geben Sie die PIN ein, die Sie erhalten haben, oder scannen Sie den Code mit der Kamera.', pair: 'Verbinden' }
  : { ask: 'Type the PIN from the label or from your technician, or scan its code with the camera.', pair: 'Pair' };

export function PinForm({ error, onPin }: { error: string | undefined; onPin: (pin: string) => Promise<void> }) {
  const [typed, setTyped] = useState('');
  const { isBusy, run } = useAction();
  const pin = typed.replace(/\D/g, '');

  function submit(event: Event) {
    event.preventDefault();
    run(() => onPin(pin));
  }

  return (
    <form class="card login" onSubmit={submit}>
      <h1 class="brand">
        <img src="icon.svg" alt="" />
        EdgeGateway
      </h1>
      <p class="muted">{words.ask}</p>
      <input class="access-pin" aria-label="PIN" inputMode="numeric" autocomplete="off" placeholder="000 000 000" maxLength={DIGITS + 2} value={typed} onInput={(event) => setTyped(event.currentTarget.value)} />
      <Failure message={isBusy ? null : error} />
      <button class="primary" disabled={isBusy || pin.length !== DIGITS}>{words.pair}</button>
    </form>
  );
}
