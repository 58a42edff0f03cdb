import { Volume2 } from 'lucide-react';
import type { Preferences } from '../../server/console-api.ts';
import { playSound } from '../door/sound.ts';
import { english } from '../languages/en.ts';
import { languages } from '../languages/language.ts';
import { BackupCard } from '../log/BackupCard.tsx';
import { goTo } from '../shell/route.ts';
import { useQuery } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button, Card, Choices, Columns, ErrorNotice, Facts, Page, Row, Select, Switch } from '../ui/index.ts';
import { KioskCard } from './KioskCard.tsx';
import { NamesForm } from './NamesForm.tsx';
import { PinCard } from './PinCard.tsx';
import { ReaderCheck } from './ReaderCheck.tsx';
import { TlsAuthoritiesCard } from './TlsAuthoritiesCard.tsx';
import { usePreferences } from './usePreferences.ts';

const staffing = [
  {
    value: 'attended',
    label: 'Attended',
    hint: 'An attendant decides each Check, and may override a rejection with a reason.',
  },
  {
    value: 'unattended',
    label: 'Unattended',
    hint: 'The screen has no such buttons. A Check is rejected, and the visitor is sent to the staff.',
  },
] as const;

const themes = [
  { value: 'system', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

const languageOptions = Object.values(languages).map(({ code, name }) => ({
  value: code,
  label: code === 'en' ? name : `${name} (model-translated)`,
}));

function DoorCard({ stored }: { stored: Preferences }) {
  const { preferences, change, error } = usePreferences(stored);
  return (
    <Card title="Door screen">
      <Choices
        label="Who is at the door"
        options={staffing}
        value={preferences.attended ? 'attended' : 'unattended'}
        onChange={(value) => change({ attended: value === 'attended' })}
      />
      <Columns min={13}>
        <Select
          label="Door language"
          hint="A visitor can pick another for two minutes. The console stays in English."
          options={languageOptions}
          value={preferences.language}
          onChange={(language) => change({ language })}
        />
        <Select label="Theme" options={themes} value={preferences.theme} onChange={(theme) => change({ theme })} />
      </Columns>
      <Row align="between">
        <Switch
          label="Play a sound with each decision"
          checked={preferences.sound}
          onChange={(sound) => change({ sound })}
        />
        <Row>
          {(['accept', 'review', 'reject'] as const).map((decision) => (
            <Button
              key={decision}
              small
              icon={Volume2}
              aria-label={`Play ${english.decisions[decision]}`}
              onClick={() => void playSound(decision)}
            >
              {english.decisions[decision]}
            </Button>
          ))}
        </Row>
      </Row>
      <ErrorNotice error={error} />
    </Card>
  );
}

function AboutCard() {
  const { data, error } = useQuery('station.about');
  return (
    <Card
      title="This station"
      description="Whoever receives a signed export or a trust pack checks it against the fingerprint."
    >
      {data && (
        <Facts
          items={[
            ['Fingerprint', <code>{data.fingerprint}</code>],
            ['Station id', <code>{data.id}</code>],
            ['Data folder', <code>{data.dataDir}</code>],
          ]}
        />
      )}
      <ErrorNotice error={error} />
    </Card>
  );
}

export function SettingsScreen({ station }: { station: StationState }) {
  return (
    <Page
      title="Settings"
      description="Changes apply at once, and each goes into the log."
      actions={<Button onClick={() => goTo('guide')}>Open the guide</Button>}
    >
      <Card title="Names">
        <NamesForm preferences={station.preferences} />
      </Card>
      <DoorCard stored={station.preferences} />
      <Card title="Camera and scanner">
        <ReaderCheck stored={station.preferences} />
      </Card>
      <Columns min={22}>
        <PinCard />
        <KioskCard station={station} />
      </Columns>
      <BackupCard />
      {station.desktop && <TlsAuthoritiesCard />}
      <AboutCard />
    </Page>
  );
}
