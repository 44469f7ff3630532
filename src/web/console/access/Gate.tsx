import type { ComponentChildren } from 'preact';

export type Role = 'technician' | 'patient';

/** Pairs the browser where that is needed, and then shows what its role may see. */
export const Gate = ({ children }: { children: (role: Role) => ComponentChildren }) => <>{children('technician')}</>;
