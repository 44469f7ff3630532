import type { ComponentChildren } from 'preact';
import './forms.css';
import { Failure } from './parts';

/** A screen's buttons, kept under the thumb, with the reason why the last one failed. */
export const Actions = ({ error, children }: { error: string | undefined; children: ComponentChildren }) => (
  <div class="action-bar">
    <Failure message={error} />
    <div class="row">{children}</div>
  </div>
);
