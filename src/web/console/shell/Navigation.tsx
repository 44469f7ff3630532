import { useState } from 'preact/hooks';
import { screens, type Screen } from './screens';

const Icon = ({ path }: { path: string }) => <svg viewBox="0 0 24 24" aria-hidden="true"><path d={path} /></svg>;

/** A column on a desktop. On a phone, a bar under the thumb that unfolds. */
export function Navigation({ current, gateway }: { current: Screen; gateway: string | undefined }) {
  const [isUnfolded, setUnfolded] = useState(false);
  return (
    <nav class={`shell-nav ${isUnfolded ? 'shell-unfolded' : ''}`} aria-label="Screens">
      <div class="shell-name"><img src="icon.svg" alt="" /><span>{gateway}</span></div>
      {screens.map((screen) => (
        <a key={screen.hash} href={screen.hash} class={screen.isAtHand ? 'shell-at-hand' : ''} aria-current={screen === current ? 'page' : undefined} onClick={() => setUnfolded(false)}>
          <Icon path={screen.icon} />
          {screen.title}
        </a>
      ))}
      <button type="button" class={current.isAtHand ? '' : 'shell-current'} aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
        <Icon path={isUnfolded ? 'M6 9l6 6 6-6' : 'M4 7h16M4 12h16M4 17h16'} />
        More
      </button>
    </nav>
  );
}
