import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Failure } from '../../common/parts';

export interface Editing<T> {
  value: T;
  onChange: (value: T) => void;
}

/** Gives a field's value and its way back into the record. A number that is cleared is absent, which the form or the gateway then judges. */
export const bind = <T,>({ value, onChange }: Editing<T>) => <K extends keyof T>(key: K) => ({ value: value[key], onChange: (part: T[K] | undefined) => onChange({ ...value, [key]: part }) });

export const Section = ({ title, summary, children }: { title: string; summary: string | number; children: ComponentChildren }) => (
  <details class="card fold">
    <summary>{title}<span class="muted">{summary || 'None'}</span></summary>
    <div class="stack">{children}</div>
  </details>
);

interface RowsProps<T> extends Editing<T[]> {
  noun: string;
  most: number;
  make: () => T;
  children: (row: Editing<T>, index: number) => ComponentChildren;
}

/** A list to which rows are added and from which they are removed. Their numbers are those in the gateway's messages. */
export function Rows<T>({ value, onChange, noun, most, make, children }: RowsProps<T>) {
  return (
    <div class="workspace-rows">
      {value.map((item, index) => (
        <div key={index} class="workspace-row" role="group" aria-label={`${noun} ${index + 1}`}>
          <span class="muted small">#{index + 1}</span>
          <div class="stack">{children({ value: item, onChange: (changed) => onChange(value.map((other, at) => (at === index ? changed : other))) }, index)}</div>
          <button type="button" aria-label={`Remove ${noun} ${index + 1}`} onClick={() => onChange(value.filter((_, at) => at !== index))}>×</button>
        </div>
      ))}
      <button type="button" disabled={value.length >= most} onClick={() => onChange([...value, make()])}>Add {noun}</button>
    </div>
  );
}

interface TableProps<T> extends Editing<Record<string, T>> {
  noun: string;
  blank: T;
  children: (key: Editing<string>, item: Editing<T>) => ComponentChildren;
}

/** Values by a key. It keeps its own rows, as two may share a key while one is being typed. */
export function KeyedRows<T>({ value, onChange, noun, blank, children }: TableProps<T>) {
  const [rows, setRows] = useState(() => Object.entries(value));
  const twice = rows.find(([key], index) => key && rows.findIndex(([other]) => other === key) < index)?.[0];
  function change(changed: [string, T][]) {
    setRows(changed);
    onChange(Object.fromEntries(changed));
  }

  return (
    <>
      <Rows<[string, T]> value={rows} onChange={change} noun={noun} most={1024} make={() => ['', blank]}>
        {({ value: [key, item], onChange: set }) => <div class="fields">{children({ value: key, onChange: (to) => set([to, item]) }, { value: item, onChange: (to) => set([key, to]) })}</div>}
      </Rows>
      <Failure message={twice && `${twice} is given twice, and only the last would be saved.`} />
    </>
  );
}
