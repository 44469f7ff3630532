import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import './forms.css';

interface Props {
  question: string;
  yes: string;
  no: string;
  onAnswer: (isYes: boolean) => void;
  children?: ComponentChildren;
}

/** Asks before something that cannot be undone. It is not modal, so that a stop button elsewhere stays in reach. */
export function Confirm({ question, yes, no, onAnswer, children }: Props) {
  const harmless = useRef<HTMLButtonElement>(null);
  useEffect(() => harmless.current?.focus(), []);
  return (
    <div role="alertdialog" aria-label={question} class="card confirm" onKeyDown={(event) => event.key === 'Escape' && onAnswer(false)}>
      <h2>{question}</h2>
      {children}
      <div class="row">
        <button type="button" ref={harmless} onClick={() => onAnswer(false)}>{no}</button>
        <button type="button" class="danger" onClick={() => onAnswer(true)}>{yes}</button>
      </div>
    </div>
  );
}
