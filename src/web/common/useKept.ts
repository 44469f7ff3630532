import { useLayoutEffect, useState } from 'preact/hooks';

/** State that outlasts a visit to another screen and a phone that reloads its tab, but not the tab. */
export function useKept<T>(key: string, initial: T) {
  const [value, setValue] = useState(() => (JSON.parse(sessionStorage.getItem(key) ?? 'null') as T | null) ?? initial);
  useLayoutEffect(() => sessionStorage.setItem(key, JSON.stringify(value)), [key, value]);
  return [value, setValue] as const;
}
