import { Download } from 'lucide-react';
import { useState } from 'react';
import { LeaveGuard } from '../shell/LeaveGuard.tsx';
import { call, download, toBase64, useAction, useInterval, useQuery } from '../station/index.ts';
import { Badge, Button, Card, Columns, ErrorNotice, FilePicker, Notice, Page, Row } from '../ui/index.ts';
import { claimSuggestions, samePolicy, type Policy, type PolicyView } from './draft.ts';
import { ListCard } from './ListCard.tsx';
import { PassFit } from './PassFit.tsx';
import './policy.css';
import { PresetTicks } from './PresetTicks.tsx';
import { Reentry } from './Reentry.tsx';
import { Admission, Doubts, Privacy } from './RuleCards.tsx';
import { TryCredential, type Trial } from './TryCredential.tsx';
import { useChanges } from './useChanges.ts';
import { VisitorRequest } from './VisitorRequest.tsx';

const commonClaims = ['name', 'id', 'UIN', 'email', 'phone', 'nationality', 'gender', 'document_number'];
/** A command or a trust pack may change the policy while this screen is open. */
const reloadMs = 5000;

const Suggestions = ({ id, words }: { id: string; words: string[] }) => (
  <datalist id={id}>
    {[...new Set(words)].map((word) => (
      <option key={word} value={word} />
    ))}
  </datalist>
);

/** The changes that turn one policy into another, which unset the optional members that it lacks. */
const replacing = (before: Policy, after: Policy): Partial<Policy> => ({
  ...Object.fromEntries(Object.keys(before).map((member) => [member, undefined])),
  ...after,
});

function Editor({ view, reload }: { view: PolicyView; reload: () => void }) {
  const [changes, setChanges] = useChanges();
  const [trial, setTrial] = useState<Trial>();
  // Lists change by themselves, at once: saving a draft must never switch one off.
  const { guestList, blockList } = view.policy;
  const draft = { ...view.policy, ...changes, ...(guestList && { guestList }), ...(blockList && { blockList }) };
  const save = useAction(async () => {
    await call('policy.set', { policy: draft });
    reload();
  });
  const change = (more: Partial<Policy>) => {
    setChanges({ ...changes, ...more });
    save.reset();
  };
  const [seenVersion, setSeenVersion] = useState(view.version);
  if (seenVersion !== view.version) {
    setSeenVersion(view.version);
    if (save.done) setChanges({});
  }
  const load = useAction(async (file: File) =>
    change(replacing(draft, await call('policy.readFile', { file: await toBase64(file) }))),
  );
  const exporting = useAction(() => download('policy.export'));
  const discard = () => setChanges({});
  const unsaved = !samePolicy(draft, view.policy);

  return (
    <Page
      title="Policy"
      description="Of those with a genuine ticket or ID, these rules say who comes in."
      actions={
        <>
          <Badge tone={save.done && !unsaved ? 'good' : 'neutral'}>
            {view.fixed ? 'For this run' : `Version ${view.version} in force`}
          </Badge>
          <FilePicker label="Open a policy file" accept=".json" onFile={load.run} />
          <Button icon={Download} onClick={exporting.run}>
            Export
          </Button>
        </>
      }
    >
      {view.fixed && (
        <Notice>This station was started with --policy. You can try changes here, but not save them.</Notice>
      )}
      {view.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <ErrorNotice error={load.error ?? exporting.error} />
      <Card>
        <PresetTicks legend="Tick all that apply" draft={draft} change={change} />
      </Card>
      <PassFit draft={draft} />
      <Admission draft={draft} change={change} issuers={view.issuers} />
      <Columns min={22}>
        <ListCard list="guestList" view={view} onChanged={reload} />
        <ListCard list="blockList" view={view} onChanged={reload} />
      </Columns>
      <Reentry draft={draft} change={change} />
      <Doubts draft={draft} change={change} />
      <Privacy draft={draft} change={change} />
      <VisitorRequest draft={draft} />
      <TryCredential draft={draft} version={view.version} onTrial={setTrial} />
      <Suggestions id={claimSuggestions} words={[...commonClaims, ...(trial?.claims ?? [])]} />
      <Suggestions
        id="type-suggestions"
        words={[...view.issuers.flatMap(({ types }) => types), ...(trial?.types ?? [])]}
      />
      {unsaved && <LeaveGuard screen="policy" save={view.fixed ? undefined : save} onDiscard={discard} />}
      {unsaved && (
        <div className="save-bar stack">
          <ErrorNotice error={save.error} />
          <Row align="between">
            <strong role="status">The door still follows the saved policy.</strong>
            <Row>
              <Button onClick={discard}>Discard changes</Button>
              <Button variant="primary" busy={save.busy} disabled={view.fixed} onClick={save.run}>
                Save the policy
              </Button>
            </Row>
          </Row>
        </div>
      )}
    </Page>
  );
}

export function PolicyScreen() {
  const { data, error, reload } = useQuery('policy.get');
  useInterval(reload, reloadMs);
  if (data) return <Editor view={data} reload={reload} />;
  return (
    <Page title="Policy">
      <ErrorNotice error={error} />
    </Page>
  );
}
