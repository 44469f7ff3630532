/** Fired on the window when the server no longer knows this browser. */
export const LOGGED_OUT = 'logged-out';

/** The server heard the request and said no. */
export class Refusal extends Error {}

export const apiUrl = (path: string) => `api/v1/${path}`;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : 'Something went wrong.');

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await send(path, { signal: signal ?? null })).json()) as T;
}

/** Sends JSON, and gives the answer's, if it has any. */
export async function call<T = unknown>(method: 'POST' | 'PUT' | 'DELETE', path: string, body?: unknown): Promise<T> {
  const response = await send(path, body === undefined ? { method } : { method, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
  return (response.headers.get('Content-Type')?.includes('json') ? await response.json() : undefined) as T;
}

export async function send(path: string, request: RequestInit) {
  const response = await fetch(apiUrl(path), request).catch(() => {
    throw new Error('The server does not answer.');
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(LOGGED_OUT));
  const problem = (await response.json().catch(() => ({}))) as { detail?: string };
  throw new Refusal(problem.detail ?? `The server answered ${response.status}.`);
}
