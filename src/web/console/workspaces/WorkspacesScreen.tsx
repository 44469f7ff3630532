import { useMemo, useState } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { Confirm } from '../../common/Confirm';
import { call, get } from '../../common/http';
import { Badge, Failure } from '../../common/parts';
import { once, usePolled } from '../../common/polling';
import { useAction } from '../../common/useAction';
import { useKept } from '../../common/useKept';
import type { ScreenProps } from '../api';
import { Editor } from './Editor';
import type { Workspace, WorkspaceEntry } from './model';
import { tidy } from './tidy';
import './workspaces.css';

interface Draft {
  workspace: Workspace;
  /** The name under which it is stored; absent for a copy. */
  storedAs?: string;
  isChanged?: boolean;
}

const pathOf = (name: string) => `workspaces/${encodeURIComponent(name)}`;

export function WorkspacesScreen({ status }: ScreenProps) {
  const [draft, setDraft] = useKept<Draft | null>('workspace-draft', null);
  const [changes, setChanges] = useState({ count: 0, outcome: '' });
  const [chosen, isOpen] = [status.workspace, status.phase !== 'idle'];

  // A table of many channels is too much to draw again with each status.
  return useMemo(() => {
    const tell = (outcome: string) => setChanges(({ count }) => ({ count: count + 1, outcome }));
    function close(saved?: string) {
      tell(saved ? `${saved} is saved.${saved === chosen && isOpen ? ' The devices are open, so it takes effect when it is next chosen.' : ''}` : '');
      setDraft(null);
      scrollTo(0, 0);
    }

    return draft ? <DraftForm draft={draft} onChange={setDraft} onClose={close} /> : <List key={changes.count} chosen={chosen} outcome={changes.outcome} onOpen={setDraft} onChanged={tell} />;
  }, [draft, setDraft, changes, chosen, isOpen]);
}

function List({ chosen, outcome, onOpen, onChanged }: { chosen: string; outcome: string; onOpen: (draft: Draft) => void; onChanged: (outcome: string) => void }) {
  const { data: entries = [], error: listError } = usePolled<WorkspaceEntry[]>('workspaces', 2000, once);
  const { run, isBusy, error } = useAction();
  const [doomed, setDoomed] = useState<string>();
  const open = (name: string, isCopy: boolean) =>
    run(async () => {
      const workspace = await get<Workspace>(pathOf(name));
      onOpen(isCopy ? { workspace: { ...workspace, name: `${name} copy` } } : { workspace, storedAs: name });
      scrollTo(0, 0);
    });

  function answer(name: string, isYes: boolean) {
    setDoomed(undefined);
    if (isYes) run(() => call('DELETE', pathOf(name)).then(() => onChanged(`${name} is deleted.`)));
  }

  return (
    <div class="workspaces">
      <h1>Workspaces</h1>
      <Failure message={error ?? listError} />
      {outcome && <p role="status" class="notice good">{outcome}</p>}
      {entries.map(({ name, description, ready_made: isReadyMade, problem }) => (
        <section key={name} class="card workspace-entry" aria-label={name}>
          <div>
            <h2>{name} {name === chosen && <Badge tone="good">Chosen</Badge>} {isReadyMade && <Badge tone="plain">Ready-made</Badge>}</h2>
            {problem ? <Failure message={problem} /> : <span class="muted">{description}</span>}
          </div>
          <div class="row">
            {!isReadyMade && !problem && <button type="button" disabled={isBusy} onClick={() => open(name, false)}>Edit</button>}
            {!problem && <button type="button" disabled={isBusy} onClick={() => open(name, true)}>Copy</button>}
            {!isReadyMade && <button type="button" disabled={isBusy} onClick={() => setDoomed(name)}>Delete</button>}
          </div>
        </section>
      ))}
      {doomed && (
        <Confirm question={`Delete ${doomed}?`} yes="Delete workspace" no="Keep it" onAnswer={(isYes) => answer(doomed, isYes)}>
          <p>No recording is affected.{doomed === chosen && ' Workspace plain is chosen in its place.'}</p>
        </Confirm>
      )}
    </div>
  );
}

/** The browser cannot point at a wrong field that is folded away. */
function unfold({ target }: Event) {
  for (let fold = (target as Element).closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null) fold.open = true;
}

function DraftForm({ draft, onChange, onClose }: { draft: Draft; onChange: (draft: Draft) => void; onClose: (saved?: string) => void }) {
  const { run, isBusy, error } = useAction();
  const [isAsking, setAsking] = useState(false);
  async function save() {
    const workspace = tidy(draft.workspace);
    if (workspace.name !== draft.storedAs && (await get<WorkspaceEntry[]>('workspaces')).some(({ name }) => name === workspace.name)) {
      throw new Error(`There is a workspace '${workspace.name}'. Save this one under another name.`);
    }

    await call('PUT', pathOf(workspace.name), workspace);
    onClose(workspace.name);
  }

  return (
    <form class="workspaces" onInvalidCapture={unfold} onSubmit={(event) => { event.preventDefault(); run(save); }}>
      <h1>{draft.storedAs ? `Edit ${draft.storedAs}` : 'New workspace'}</h1>
      <Editor value={draft.workspace} onChange={(workspace) => onChange({ ...draft, workspace, isChanged: true })} />
      <Actions error={error}>
        <button type="button" disabled={isBusy} onClick={() => (draft.isChanged ? setAsking(true) : onClose())}>Cancel</button>
        <button class="primary" disabled={isBusy}>{draft.storedAs && draft.storedAs !== draft.workspace.name.trim() ? 'Save as a copy' : 'Save'}</button>
      </Actions>
      {isAsking && <Confirm question="Discard the changes?" yes="Discard" no="Keep editing" onAnswer={(isYes) => (isYes ? onClose() : setAsking(false))} />}
    </form>
  );
}
