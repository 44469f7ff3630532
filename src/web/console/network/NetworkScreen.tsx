import { useState } from 'preact/hooks';
import { Confirm } from '../../common/Confirm';
import { call } from '../../common/http';
import { Facts, Failure, type Tone } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { useAction } from '../../common/useAction';
import type { ScreenProps } from '../api';
import type { JoinReport, Network } from './model';
import { Nearby } from './Nearby';
import './network.css';

const titles = { unavailable: 'Wi-Fi', disconnected: 'Not on any Wi-Fi', hotspot: 'On its own hotspot', joined: 'On Wi-Fi' };
const tones: Partial<Record<JoinReport['outcome'], Tone>> = { joining: 'plain', online: 'good', unchecked: 'good', no_internet: 'warn' };

/** Shown while the phone can still load it. */
function WayBack({ network }: { network: Network }) {
  const url = `http://${network.local_name ?? ''}:${location.port || '80'}/`;
  return (
    <ul class="network-way-back">
      <li>If it works, put this phone on the same network, open <a href={`${url}#network`}>{url}</a> and type the PIN again.</li>
      <li>If not, the gateway goes back to its last network{network.hotspot && ` or to its hotspot, ${network.hotspot}`}, and this page tells why.</li>
    </ul>
  );
}

export function NetworkScreen({ status }: ScreenProps) {
  const { data: network, error: silence } = usePolled<Network>('network', 1500);
  const [begun, setBegun] = useState<{ report: JoinReport; over: Network }>();
  const [isAsking, setAsking] = useState(false);
  const { isBusy, error, run } = useAction();
  if (!network) return <Failure message={silence} />;

  // The hotspot may be gone before the next poll.
  const last = begun?.over === network ? begun.report : network.last;
  const isJoining = last?.outcome === 'joining';

  function forget(isYes: boolean) {
    setAsking(false);
    if (isYes) run(() => call('DELETE', 'network'));
  }

  return (
    <div class="network">
      <section class="card">
        <h2>{isJoining ? 'Changing the network' : titles[network.mode]}</h2>
        {network.why && !isJoining && <p class="muted">{network.why}</p>}
        {!isJoining && <Facts facts={{ Network: network.name, Address: network.address, Archive: status.has_archive ? null : 'None set' }} />}
        {last && <p role="status" class={`notice ${tones[last.outcome] ?? 'bad'}`}><strong>{last.name}</strong>: {last.text}</p>}
        {isJoining && <WayBack network={network} />}
        {network.mode === 'joined' && !isJoining && (
          <div class="row">
            <button disabled={isBusy} onClick={() => run(() => call('POST', 'network/test'))}>Test</button>
            <button disabled={isBusy} onClick={() => setAsking(true)}>Forget</button>
          </div>
        )}
        <Failure message={error} />
      </section>
      {network.mode !== 'unavailable' && !isJoining && <Nearby onBegun={(report) => setBegun({ report, over: network })} />}
      {isAsking && (
        <Confirm question="Forget the network that was joined from here?" yes="Forget" no="Keep" onAnswer={forget}>
          <p>A phone on that network loses the gateway, and uploads wait.</p>
        </Confirm>
      )}
    </div>
  );
}
