import { useState } from 'preact/hooks';
import { Confirm } from '../../common/Confirm';
import { counted } from '../../common/format';
import { call } from '../../common/http';
import { Badge, Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { useAction } from '../../common/useAction';
import './access.css';

interface Pairings {
  needs_pairing: boolean;
  technicians: number;
  patients: number;
}

interface Invitation {
  pin: string;
  link: string;
  code: { size: number; path: string };
}

/** Lets the patient's phone in, and either phone out. */
export function Phones() {
  const pairings = usePolled<Pairings>('pairings', 2000).data;
  const [invitation, setInvitation] = useState<Invitation>();
  const [isAsking, setAsking] = useState(false);
  const { isBusy, error, run } = useAction();
  const invite = async () => setInvitation(await call<Invitation>('POST', 'pairings/patient'));
  const leave = () => call('DELETE', 'session').then(() => location.reload());

  function dismiss(isYes: boolean) {
    setAsking(false);
    if (isYes) run(() => call('DELETE', 'pairings/patient').then(() => setInvitation(undefined)));
  }

  if (!pairings) return null;
  return (
    <section class="card access-phones">
      <h2>
        The patient’s phone {pairings.needs_pairing && <Badge tone={pairings.patients ? 'good' : 'plain'}>{pairings.patients ? `${pairings.patients} paired` : 'Not paired'}</Badge>}
      </h2>
      {pairings.needs_pairing ? (
        <>
          <p class="muted">It shows whether all is well, and has the event button. It cannot stop a recording or see any.</p>
          {invitation && (
            <figure class="access-invitation">
              <svg role="img" aria-label="The patient’s code" viewBox={`0 0 ${invitation.code.size} ${invitation.code.size}`}>
                <path d={invitation.code.path} />
              </svg>
              <figcaption>
                On the gateway’s network, scan this, or open {invitation.link.split('#')[0]} and type
                <strong class="access-pin">{invitation.pin}</strong>
              </figcaption>
            </figure>
          )}
          <div class="row">
            <button disabled={isBusy} onClick={() => (invitation ? setInvitation(undefined) : run(invite))}>{invitation ? 'Hide the code' : 'Show the patient’s code'}</button>
            {pairings.patients > 0 && <button disabled={isBusy} onClick={() => setAsking(true)}>Unpair the patient</button>}
          </div>
          <div class="row access-own">
            <span class="muted">{counted(pairings.technicians, 'technician')} paired</span>
            <button disabled={isBusy} onClick={() => run(leave)}>Unpair this browser</button>
          </div>
        </>
      ) : (
        <p class="muted">This console is open only on the gateway itself. To let phones pair, set console.bind.</p>
      )}
      <Failure message={error} />
      {isAsking && <Confirm question="Unpair the patient, and end their code?" yes="Unpair" no="Keep" onAnswer={dismiss} />}
    </section>
  );
}
