import { useEffect, useRef, useState } from 'preact/hooks';
import { span } from '../../common/format';
import { call } from '../../common/http';
import { Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import type { ScreenProps } from '../api';
import { Hyperventilation } from './Hyperventilation';
import { clock, type Notes } from './model';
import './notes.css';
import { PhoticControls } from './PhoticControls';
import { useAction } from '../../common/useAction';

const KEYS = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '0'];

export function NotesPanel({ status, workspace }: ScreenProps) {
  const notes = usePolled<Notes>('notes', 500).data;
  const { run, error } = useAction();
  const isRecording = status.recording !== undefined;
  return (
    <div class="notes">
      <section class="card">
        <h2>Notes {!isRecording && <span class="muted">can be added once a recording runs</span>}</h2>
        <fieldset disabled={!isRecording}>
          <Presets texts={isRecording ? workspace.notes : []} run={run} />
          <FreeNote run={run} />
        </fieldset>
        <Failure message={error} />
        {notes?.intervals.map(({ id, text, elapsed_s }) => (
          <div key={id} class="notes-interval warn">
            <span>{text}</span>
            <time>{clock(elapsed_s)}</time>
            <button type="button" aria-label={`End ${text}`} onClick={() => run(() => call('POST', `intervals/${id}/end`))}>End</button>
          </div>
        ))}
        <ol class="notes-list" aria-label="Notes so far">
          {notes?.notes.map((note, index) => (
            <li key={index}>
              <time>{clock(note.onset_s)}</time>
              <span>{note.text} {note.duration_s > 0 && <span class="muted">for {span(note.duration_s)}</span>}</span>
            </li>
          ))}
        </ol>
      </section>
      <div class="stack">
        <Hyperventilation stopwatch={notes?.hyperventilation} isRecording={isRecording} />
        <PhoticControls programs={workspace.photic} isRecording={status.phase === 'recording'} />
      </div>
    </div>
  );
}

interface Acting {
  run: (work: () => Promise<unknown>) => void;
}

function Presets({ texts, run }: Acting & { texts: string[] }) {
  useEffect(() => {
    const noteByKey = (event: KeyboardEvent) => {
      const text = texts[KEYS.indexOf(event.key)];
      const isTyping = event.target instanceof Element && event.target.matches('input, textarea, select');
      if (text && !isTyping && !event.repeat && !event.ctrlKey && !event.altKey && !event.metaKey) run(() => call('POST', 'notes', { text }));
    };
    addEventListener('keydown', noteByKey);
    return () => removeEventListener('keydown', noteByKey);
  }, [texts, run]);

  return (
    <div class="notes-presets">
      {texts.map((text, index) => text && (
        <button key={index} type="button" aria-keyshortcuts={KEYS[index]} onClick={() => run(() => call('POST', 'notes', { text }))}>
          <kbd aria-hidden="true">{KEYS[index]}</kbd>
          {text}
        </button>
      ))}
    </div>
  );
}

/** What is noted happened when the typing began, not when it was done. */
function FreeNote({ run }: Acting) {
  const [text, setText] = useState('');
  const beganAt = useRef(0);
  const type = (typed: string) => {
    if (!text) beganAt.current = Date.now();
    setText(typed);
  };
  const submit = (path: 'notes' | 'intervals') =>
    run(async () => {
      setText('');
      await call('POST', path, { text, ago_s: Math.max(0, Date.now() - beganAt.current) / 1000 }).catch((failure: unknown) => {
        setText((newer) => newer || text);
        throw failure;
      });
    });

  return (
    <form class="notes-free" onSubmit={(event) => { event.preventDefault(); submit('notes'); }}>
      <input aria-label="Note" placeholder="Timed from its first letter" maxLength={1000} autocomplete="off" value={text} onInput={(event) => type(event.currentTarget.value)} />
      <button type="submit" class="primary" disabled={!text.trim()}>Add note</button>
      <button type="button" disabled={!text.trim()} onClick={() => submit('intervals')}>Begin interval</button>
    </form>
  );
}
