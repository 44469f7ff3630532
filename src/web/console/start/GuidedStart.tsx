import { useEffect, useRef } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { get, Refusal } from '../../common/http';
import { useAction } from '../../common/useAction';
import { command, type ScreenProps, type Status } from '../api';
import { LiveScreen } from '../live/LiveScreen';
import { DetailsStep } from './DetailsStep';
import { ImpedanceStep } from './ImpedanceStep';
import { useProgress, type Order } from './progress';
import { SetupStep } from './SetupStep';

const TITLES = ['Set-up', 'Impedance', 'Signal', 'Details'];
const PLACES = { setup: 0, battery: 0, impedance: 1, signal: 2, details: 3 };

export function GuidedStart(props: ScreenProps) {
  const { status } = props;
  const [progress, advance] = useProgress();
  const { run, isBusy, error } = useAction();

  // Devices that were closed, by whomever, may have another workspace or patient when they open again.
  const wasOpen = useRef(PLACES[progress.step] > 0);
  useEffect(() => {
    if (status.phase === 'idle' && wasOpen.current && !isBusy && PLACES[progress.step] > 0) advance({ step: 'setup' });
    wasOpen.current = status.phase !== 'idle';
  });
  useEffect(() => scrollTo(0, 0), [progress.step]);

  async function checkImpedance() {
    // Opening first tells a device that is absent from one that cannot measure.
    await command('monitor');
    try {
      await command('impedance');
      advance({ step: 'impedance', whyNoCheck: undefined });
    } catch (failure) {
      if (!(failure instanceof Refusal)) throw failure;
      advance({ step: 'signal', whyNoCheck: failure.message });
    }
  }

  async function choose(workspace: string, order: Order | undefined) {
    await command('workspace', workspace);
    const { hazard } = await get<Status>('status');
    advance({ order, hazard, step: hazard ? 'battery' : 'setup' });
    if (!hazard) await checkImpedance();
  }

  const watch = (step: 'signal' | 'details') => run(() => command('monitor').then(() => advance({ step })));
  const close = () => run(() => command('stop').finally(() => advance({ step: 'setup' })));
  const back = (onClick: () => void) => <button type="button" disabled={isBusy} onClick={onClick}>Back</button>;
  const isTesting = status.mode === 'test_signal';
  return (
    <div class={`start ${progress.step === 'signal' || progress.step === 'impedance' ? '' : 'start-narrow'}`}>
      <ol class="start-steps">
        {TITLES.map((title, place) => (
          <li key={title} class={place <= PLACES[progress.step] ? 'start-reached' : ''} aria-current={place === PLACES[progress.step] ? 'step' : undefined}>{place + 1} {title}</li>
        ))}
      </ol>
      {progress.step === 'setup' && <SetupStep current={status.workspace} isBusy={isBusy} error={error} onChoose={(workspace, order) => run(() => choose(workspace, order))} />}
      {progress.step === 'battery' && (
        <>
          <section class="card warn">
            <h1>Is the board on its battery alone?</h1>
            <p>{progress.hazard}</p>
          </section>
          <Actions error={error}>
            {back(() => advance({ step: 'setup' }))}
            <button type="button" class="primary" disabled={isBusy} onClick={() => run(() => command('on-battery').then(checkImpedance))}>Yes, on battery alone</button>
          </Actions>
        </>
      )}
      {progress.step === 'impedance' && <ImpedanceStep {...props} isBusy={isBusy} error={error} back={back(close)} onAgain={() => run(checkImpedance)} onDone={() => watch('signal')} />}
      {progress.step === 'signal' && (
        <>
          {progress.whyNoCheck && <p class="notice warn"><strong>Impedances were not checked.</strong> {progress.whyNoCheck}</p>}
          <LiveScreen {...props} />
          <Actions error={error}>
            {back(progress.whyNoCheck ? close : () => run(checkImpedance))}
            <button type="button" disabled={isBusy} aria-pressed={isTesting} onClick={() => run(() => command(isTesting ? 'monitor' : 'test-signal'))}>Test signal</button>
            <button type="button" class="primary" disabled={isBusy} onClick={() => watch('details')}>Continue</button>
          </Actions>
        </>
      )}
      {progress.step === 'details' && <DetailsStep {...props} order={progress.order} back={back(() => advance({ step: 'signal' }))} />}
    </div>
  );
}
