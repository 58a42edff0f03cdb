import { Check, X } from 'lucide-react';
import { useQuery } from '../station/index.ts';
import { Badge, Card, Checkbox, ErrorNotice, Notice } from '../ui/index.ts';
import { Certificate, type CertificateProps } from './Certificate.tsx';
import { CustomStyle } from './CustomStyle.tsx';
import { setupOf, type DraftProps, type ProfileChoice } from './draft.ts';
import './online.css';

const Served = ({ served }: { served: boolean }) => (
  <span className="wallet-served">
    <Badge tone={served ? 'good' : 'neutral'} icon={served ? Check : X}>
      {served ? 'Served' : 'Not served'}
    </Badge>
  </span>
);

export function WalletsCard({ draft, edit, ...certificate }: DraftProps & CertificateProps) {
  const { data, error } = useQuery('online.wallets', { reach: setupOf(draft).reach });
  if (!data) return <ErrorNotice error={error} />;
  const ticked = (id: ProfileChoice) => draft.profiles.includes(id);
  const chosen = data.wallets.filter(({ id }) => ticked(id));
  const servesSome = data.judged && data.wallets.some(({ obstacle }) => !obstacle);
  const unserved = Map.groupBy(chosen, ({ obstacle }) => obstacle);
  const styles = [...chosen.map(({ style }) => style), ...(ticked('custom') ? [draft.style] : [])];

  function tick(id: ProfileChoice, on: boolean): void {
    const profiles = on ? [...draft.profiles, id] : draft.profiles.filter((other) => other !== id);
    // Custom starts from the choices of the first wallet that is ticked.
    edit({ profiles, ...(id === 'custom' && on && chosen[0] && { style: chosen[0].style }) });
  }

  return (
    <Card
      title="Wallets"
      description="Tick the wallets that your visitors have. Each gets a code of its own on the door."
    >
      {[...unserved].map(
        ([problem, wallets]) =>
          problem && (
            <Notice
              key={problem}
              tone="warn"
              title={
                servesSome ? `Not served: ${wallets.map(({ name }) => name).join('; ')}` : 'This way serves no phone'
              }
            >
              {problem}
            </Notice>
          ),
      )}
      <fieldset className="field">
        <legend>Visitors use</legend>
        <div className="columns choices">
          {data.wallets.map(({ id, name, summary, obstacle }) => (
            <Checkbox
              key={id}
              label={name}
              hint={
                <>
                  {summary}
                  {servesSome && <Served served={!obstacle} />}
                </>
              }
              checked={ticked(id)}
              onChange={(on) => tick(id, on)}
            />
          ))}
          <Checkbox
            label="Custom"
            hint="Choose the dialect, client and encryption yourself."
            checked={ticked('custom')}
            onChange={(on) => tick('custom', on)}
          />
        </div>
      </fieldset>
      {!draft.profiles.length && <Notice tone="warn">Tick at least one kind of wallet.</Notice>}
      {ticked('custom') && <CustomStyle draft={draft} edit={edit} />}
      {styles.some(({ client }) => client.startsWith('x509')) && <Certificate use="signing" {...certificate} />}
    </Card>
  );
}
