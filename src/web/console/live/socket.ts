import { useEffect, useState } from 'preact/hooks';
import { apiUrl } from '../../common/http';
import { LiveBuffer } from '../../viewer/LiveBuffer';
import type { Channel, Gap, Marker } from '../../viewer/model';

interface Notice {
  channels?: Channel[];
  marker?: Marker;
  gap?: Gap;
  shift_s?: number;
}

const HEAD_BYTES = 16;
const RETRY_MS = 1000;

/** The live signal: no buffer while the devices are closed, and a new one for each timeline. A hidden tab gives up its place. */
export function useLiveSignal() {
  const [state, setState] = useState<{ buffer?: LiveBuffer; error?: string }>({});
  useEffect(() => {
    let socket: WebSocket | undefined;
    let retry: number | undefined;

    function connect() {
      disconnect();
      if (document.hidden) return;
      let buffer: LiveBuffer | undefined;
      socket = new WebSocket(new URL(apiUrl('signal'), location.href).href.replace(/^http/, 'ws'));
      socket.binaryType = 'arraybuffer';
      socket.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
        const notice = typeof data === 'string' ? (JSON.parse(data) as Notice) : {};
        if (notice.channels) setState({ buffer: (buffer = notice.channels.length > 0 ? new LiveBuffer(notice.channels) : undefined) });
        if (!buffer) return;
        if (typeof data !== 'string') addRecords(buffer, data);
        if (notice.marker) buffer.addMarker(notice.marker);
        if (notice.gap) buffer.addGap(notice.gap);
        buffer.shift = notice.shift_s ?? buffer.shift;
      };
      socket.onclose = ({ reason }) => {
        setState((before) => ({ ...before, error: reason || 'The live signal is interrupted. Connecting again…' }));
        retry = setTimeout(connect, RETRY_MS);
      };
    }

    function disconnect() {
      clearTimeout(retry);
      if (socket) [socket.onmessage, socket.onclose] = [null, null];
      socket?.close();
    }

    connect();
    document.addEventListener('visibilitychange', connect);
    return () => {
      document.removeEventListener('visibilitychange', connect);
      disconnect();
    };
  }, []);
  return state;
}

function addRecords(buffer: LiveBuffer, message: ArrayBuffer) {
  const head = new DataView(message);
  for (let at = 0; at < message.byteLength; ) {
    const stream = head.getUint32(at, true);
    const values = new Float32Array(message, at + HEAD_BYTES, head.getUint32(at + 4, true) * buffer.rowsOf(stream));
    buffer.add(stream, head.getFloat64(at + 8, true), values);
    at += HEAD_BYTES + values.byteLength;
  }
}
