import { useEffect, useRef, useState } from 'preact/hooks';
import { clock, emptyPage, type PageLoader } from './model';
import { defaultScale, ScaleControls, withGain } from './ScaleControls';
import { TraceCanvas } from './TraceCanvas';
import './viewer.css';

interface Props {
  load: PageLoader;
  duration: number;
  /** The time at the left edge. The owner keeps it, so that it can jump to an event. */
  position: number;
  onPosition: (seconds: number) => void;
}

const SWIPE_PIXELS = 40;

/** A stored recording, a page at a time. */
export function PagedViewer({ load, duration, position, onPosition }: Props) {
  const [scale, setScale] = useState(defaultScale);
  const [columns, setColumns] = useState(0);
  const [shown, setShown] = useState({ page: emptyPage, from: NaN, error: '' });
  const swipeStart = useRef<number | null>(null);
  const { seconds } = scale;
  const last = Math.max(0, Math.ceil(duration - seconds));
  const from = Math.max(0, Math.min(last, position));
  const filledUntil = Math.min(duration, from + seconds);

  useEffect(() => {
    if (columns <= 0) return;
    const request = new AbortController();
    load(from, seconds, columns, request.signal).then(
      (page) => setShown({ page, from, error: '' }),
      (error: unknown) => {
        if (!request.signal.aborted) setShown({ page: emptyPage, from, error: error instanceof Error ? error.message : 'The page could not be read.' });
      },
    );
    return () => request.abort();
  }, [load, from, seconds, columns, filledUntil]);

  const move = (by: number) => onPosition(Math.max(0, Math.min(last, from + by)));

  function onKeyDown(event: KeyboardEvent) {
    const step = event.shiftKey ? 1 : seconds;
    const actions: Record<string, () => void> = {
      ArrowLeft: () => move(-step),
      ArrowRight: () => move(step),
      PageUp: () => move(-seconds),
      PageDown: () => move(seconds),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowUp: () => setScale(withGain(scale, 1)),
      ArrowDown: () => setScale(withGain(scale, -1)),
    };
    const action = actions[event.key];
    if (action && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  }

  function onPointerUp(event: PointerEvent) {
    const distance = event.clientX - (swipeStart.current ?? event.clientX);
    swipeStart.current = null;
    if (Math.abs(distance) >= SWIPE_PIXELS) move(-Math.sign(distance) * seconds);
  }

  const left = Number.isNaN(shown.from) ? from : shown.from;
  const range = `${clock(left)} – ${clock(left + seconds)}`;
  return (
    <div class="viewer">
      <div class="toolbar">
        <button aria-label="Previous page" disabled={from <= 0} onClick={() => move(-seconds)}>‹</button>
        <button aria-label="Next page" disabled={from >= last} onClick={() => move(seconds)}>›</button>
        <output>{range}</output>
        <input type="range" aria-label="Position" min={0} max={last} value={from} onInput={(event) => onPosition(event.currentTarget.valueAsNumber)} />
        <ScaleControls scale={scale} onChange={setScale} />
      </div>
      {shown.error && <p role="alert" class="notice bad">{shown.error}</p>}
      <div class="paper" tabIndex={0} aria-busy={shown.from !== from} onKeyDown={onKeyDown} onPointerDown={(event) => (swipeStart.current = event.clientX)} onPointerUp={onPointerUp}>
        <TraceCanvas page={shown.page} scale={scale} from={left} onColumns={setColumns} label={`${shown.page.traces.length} traces, ${range}`} />
      </div>
    </div>
  );
}
