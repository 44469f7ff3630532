import type { ComponentChildren } from 'preact';
import { useCallback, useRef, useState } from 'preact/hooks';
import { endOf, LIVE_SECONDS } from './LiveBuffer';
import type { TracePage } from './model';
import { defaultScale, ScaleControls } from './ScaleControls';
import { TraceCanvas } from './TraceCanvas';
import './viewer.css';

interface Props {
  page: TracePage;
  /** Seconds between deliveries. The display runs that far behind, to scroll evenly. */
  interval: number;
  children?: ComponentChildren;
}

/** Signal that scrolls as it arrives, and stands still when none does. */
export function LiveViewer({ page, interval, children }: Props) {
  const [scale, setScale] = useState(defaultScale);
  const edge = useRef({ seconds: -Infinity, at: 0 });
  const end = Math.max(0, ...page.traces.map(endOf));

  const from = useCallback(() => {
    const now = performance.now() / 1000;
    const next = edge.current.seconds + now - edge.current.at;
    const lost = end - next > 3 * interval || edge.current.seconds > end;
    const still = matchMedia('(prefers-reduced-motion: reduce)').matches;
    edge.current = { seconds: still ? end : lost ? end - interval : Math.min(end, next), at: now };
    return edge.current.seconds - scale.seconds;
  }, [end, interval, scale.seconds]);

  return (
    <div class="viewer">
      <div class="toolbar">
        {children}
        <ScaleControls scale={scale} maxSeconds={LIVE_SECONDS} onChange={setScale} />
      </div>
      <TraceCanvas page={page} scale={scale} from={from} label={`${page.traces.length} live traces`} />
    </div>
  );
}
