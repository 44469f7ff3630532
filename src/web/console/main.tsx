import { render } from 'preact';
import { usePolled } from '../common/polling';
import '../common/style.css';
import { Gate } from './access/Gate';
import type { Status } from './api';
import { LiveScreen } from './live/LiveScreen';
import { HeadMap } from './live/HeadMap';
import { AveragesScreen } from './averages/AveragesScreen';
import { NotesPanel } from './notes/NotesPanel';
import { TriggerCounts } from './notes/TriggerCounts';
import { RecordingsScreen } from './recordings/RecordingsScreen';
import { NetworkScreen } from './network/NetworkScreen';
import { KitScreen } from './kit/KitScreen';
import type { Workspace } from './workspaces/model';

const screens = { signal: LiveScreen, impedance: HeadMap, averages: AveragesScreen, notes: NotesPanel, triggers: TriggerCounts, recordings: RecordingsScreen, network: NetworkScreen, kit: KitScreen };

function Console() {
  const [status, workspace] = [usePolled<Status>('status', 500).data, usePolled<Workspace>('workspace', 2000).data];
  const Screen = Object.entries(screens).find(([name]) => location.hash === `#${name}`)?.[1] ?? LiveScreen;
  return <main>{status && workspace && <Screen status={status} workspace={workspace} />}</main>;
}

render(<Gate>{() => <Console />}</Gate>, document.body);
