import type { ComponentChildren } from 'preact';
import { Failure } from '../../common/parts';

/** A step's buttons, kept under the thumb, with the reason why the last one failed. */
export const Actions = ({ error, children }: { error: string | undefined; children: ComponentChildren }) => (
  <div class="start-actions">
    <Failure message={error} />
    <div class="row">{children}</div>
  </div>
);
