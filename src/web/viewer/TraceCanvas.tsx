import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { TracePage } from './model';
import { gutterFor, heightFor, Painter } from './paint';
import type { Scale } from './ScaleControls';

interface Props {
  page: TracePage;
  scale: Scale;
  /** The time at the left edge. A function is asked on every frame. */
  from: number | (() => number);
  label: string;
  /** Told how many device pixels the time axis spans. */
  onColumns?: (columns: number) => void;
}

export function TraceCanvas({ page, scale, from, label, onColumns }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, setWidth] = useState(0);
  const height = heightFor(page.traces.length);

  // Browsers refuse canvases beyond about 16 million pixels.
  const density = Math.min(devicePixelRatio, Math.sqrt(16e6 / Math.max(1, width * height)));

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.round(entry?.contentRect.width ?? 0)));
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width > 0) onColumns?.(Math.round((width - gutterFor(width)) * devicePixelRatio));
  }, [width, onColumns]);

  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen || width === 0) return;
    let frame = 0;
    let painted: number | undefined;
    const draw = () => {
      const left = typeof from === 'number' ? from : from();
      if (left !== painted) {
        pen.setTransform(density, 0, 0, density, 0, 0);

        // A line of one device pixel takes the browser's fast path.
        pen.lineWidth = density < 2 ? 1 / density : 0.8;
        new Painter(pen, width, height, page, { ...scale, from: left }).paint();
        painted = left;
      }

      if (typeof from !== 'number') frame = requestAnimationFrame(draw);
    };
    draw();
    return () => cancelAnimationFrame(frame);
  }, [page, scale, from, width, height, density]);

  return <canvas ref={canvas} class="traces" role="img" aria-label={label} width={Math.round(width * density)} height={Math.round(height * density)} style={{ height }} />;
}
