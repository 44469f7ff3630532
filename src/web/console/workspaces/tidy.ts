import type { Workspace } from './model';

/** A trigger's code is padded to three places, which nobody should have to count out: "S 1" is "S  1". */
const padded = (marker: string) => marker.trim().replace(/^([A-Z]) +(\d{1,3})$/, (_, letter: string, code: string) => letter + code.padStart(3));

/** As it is saved. */
export const tidy = (workspace: Workspace): Workspace => ({
  ...workspace,
  name: workspace.name.trim(),
  trigger_names: Object.fromEntries(Object.entries(workspace.trigger_names).map(([marker, name]) => [padded(marker), name])),
  groups: workspace.groups.map((group) => ({ ...group, markers: group.markers.map(padded) })),
});
