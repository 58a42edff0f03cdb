import { ChevronLeft, ChevronRight, Download, ScrollText, ShieldCheck } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { call, useAction, useQuery, useTopic } from '../station/index.ts';
import { Button, Card, Empty, ErrorNotice, Notice, Page, Row, Spinner, Table, useSettled } from '../ui/index.ts';
import { entryColumns } from './columns.tsx';
import { EntryDialog } from './EntryDialog.tsx';
import { ExportDialog } from './ExportDialog.tsx';
import { Filters, noFilter, toFilter, type FilterForm } from './Filters.tsx';
import { JobProgress } from './JobProgress.tsx';
import './log.css';
import { Today } from './Today.tsx';
import type { Entry } from './words.tsx';

export function LogScreen() {
  const [form, setForm] = useState(noFilter);
  const [pageStarts, setPageStarts] = useState<number[]>([]);
  const [opened, setOpened] = useState<Entry>();
  const [exporting, setExporting] = useState(false);
  const filter = toFilter(useSettled(form));
  const filtered = Object.values(filter).some(Boolean);
  const page = useQuery('audit.page', { filter, before: pageStarts.at(-1) });
  const today = useQuery('audit.today');
  const trusted = useQuery('audit.issuerNames');
  const issuerNames = new Map(trusted.data?.map(({ issuer, name }) => [issuer, name]));
  const check = useAction(() => call('audit.verify', { job: 'verify' }));

  const lastSeq = useTopic('audit')?.lastSeq;
  const [shownSeq, setShownSeq] = useState(lastSeq);
  const refresh = useEffectEvent(() => {
    setShownSeq(lastSeq);
    page.reload();
    today.reload();
  });
  const stale = lastSeq !== shownSeq && !page.loading && !today.loading;
  useEffect(() => (stale ? refresh() : undefined), [stale]);

  function changeFilter(next: FilterForm): void {
    setForm(next);
    setPageStarts([]);
    setOpened(undefined);
  }

  const entries = page.data?.entries ?? [];
  const next = page.data?.next;
  const reasons = [...(today.data?.reasons ?? []), ...entries.flatMap((entry) => entry.reasons ?? [])];

  return (
    <Page
      title="Log"
      description="Every scan at this door, and every change made to it."
      actions={
        <>
          <Button icon={ShieldCheck} busy={check.busy} onClick={check.run}>
            Check for tampering
          </Button>
          <Button variant="primary" icon={Download} onClick={() => setExporting(true)}>
            Export
          </Button>
        </>
      }
    >
      {check.busy && <JobProgress id="verify" label="Checking the log" />}
      {check.result?.intact === true && (
        <Notice
          tone="good"
          title={`Nothing in the log was altered. Entries checked: ${check.result.entries.toLocaleString()}`}
        >
          <span>
            The newest has the fingerprint <code>{check.result.head.hash}</code>
          </span>
        </Notice>
      )}
      {check.result?.intact === false && (
        <Notice tone="bad" title="The log has been altered or damaged">
          {check.result.fault.message}
        </Notice>
      )}
      <ErrorNotice error={check.error ?? page.error ?? today.error} />
      {today.data && (
        <Today
          summary={today.data}
          onPickReason={(reason) => changeFilter({ ...noFilter, period: 'today', show: 'reject', reason })}
        />
      )}
      <Card>
        <Filters
          form={form}
          onChange={changeFilter}
          issuers={entries.flatMap(({ issuer }) => issuer ?? [])}
          issuerNames={issuerNames}
          reasonCodes={reasons.map(({ code }) => code)}
        />
        <div className="log-entries" aria-busy={page.loading}>
          <Table
            label="Log entries"
            rows={entries}
            rowKey={({ seq }) => seq}
            columns={entryColumns(issuerNames, setOpened)}
            empty={
              <Empty
                icon={ScrollText}
                title={page.loading ? 'Searching…' : filtered ? 'No entry matches' : 'Nothing is logged yet'}
              />
            }
          />
        </div>
        <Row align="between">
          <Row>
            {filtered && (
              <Button small variant="quiet" onClick={() => changeFilter(noFilter)}>
                Clear filters
              </Button>
            )}
            {filtered && page.loading && <Spinner />}
          </Row>
          {(next !== undefined || pageStarts.length > 0) && (
            <Row>
              <Button
                small
                icon={ChevronLeft}
                disabled={!pageStarts.length}
                onClick={() => setPageStarts(pageStarts.slice(0, -1))}
              >
                Newer
              </Button>
              <Button
                small
                icon={ChevronRight}
                disabled={!next}
                onClick={() => next && !page.loading && setPageStarts([...pageStarts, next])}
              >
                Older
              </Button>
            </Row>
          )}
        </Row>
      </Card>
      {opened && (
        <EntryDialog
          entry={opened}
          onClose={() => setOpened(undefined)}
          onSearch={(search) => changeFilter({ ...noFilter, search })}
        />
      )}
      {exporting && (
        <ExportDialog
          title="Export the log"
          description={filtered ? 'Only the entries that match your filters.' : 'Every entry of this door.'}
          start={(choice) => call('audit.export', { ...choice, filter })}
          onClose={() => setExporting(false)}
        />
      )}
    </Page>
  );
}
