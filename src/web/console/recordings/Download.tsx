import { useState } from 'preact/hooks';
import { apiUrl } from '../../common/http';
import { Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { FORMATS, type Format } from './model';
import { Losses } from './RecordingCard';

interface Outcome {
  done: boolean;
  losses: string[];
  error?: string;
}

const isDone = (outcome: Outcome) => outcome.done;

/** The browser saves the file itself, so what the format could not hold is asked for apart, by a ticket. */
export function Download({ id, format }: { id: string; format: Format }) {
  const [started, setStarted] = useState<{ ticket: string; name: string }>();

  function start(link: HTMLAnchorElement) {
    const ticket = crypto.getRandomValues(new Uint32Array(4)).join('-');
    link.search = `ticket=${ticket}`;
    setStarted({ ticket, name: FORMATS[format] });
  }

  return (
    <>
      <a class="button" download href={apiUrl(`recordings/${id}/download/${format}`)} onClick={(event) => start(event.currentTarget)}>Download</a>
      {started && <div role="status" class="recordings-outcome"><Result key={started.ticket} ticket={started.ticket} name={started.name} /></div>}
    </>
  );
}

function Result({ ticket, name }: { ticket: string; name: string }) {
  const { data, error } = usePolled(`downloads/${ticket}`, 700, isDone);
  if (error ?? data?.error) return <Failure message={error ?? data?.error} />;
  if (!data?.done) return <p class="notice plain">Writing {name}…</p>;
  if (data.losses.length === 0) return <p class="notice good">{name} written, with nothing lost.</p>;
  return <div class="notice warn">{name} written. Please note:<Losses losses={data.losses} /></div>;
}
