import {
  Bluetooth,
  ListChecks,
  Network,
  Radar,
  ScrollText,
  Settings2,
  ShieldCheck,
  SlidersHorizontal,
  Ticket,
  Users,
  Wifi,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { BluetoothScreen } from '../bluetooth/BluetoothScreen.tsx';
import { DoorsScreen } from '../doors/DoorsScreen.tsx';
import { LogScreen } from '../log/LogScreen.tsx';
import { OnlineScreen } from '../online/OnlineScreen.tsx';
import { PassesScreen } from '../passes/PassesScreen.tsx';
import { PeopleScreen } from '../people/PeopleScreen.tsx';
import { PolicyScreen } from '../policy/PolicyScreen.tsx';
import { ReadinessScreen } from '../readiness/ReadinessScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';
import type { StationState } from '../station/topics.ts';
import { TrustScreen } from '../trust/TrustScreen.tsx';
import { VailixScreen } from '../vailix/VailixScreen.tsx';
import type { ConsoleScreen } from './route.ts';

export interface ScreenEntry {
  id: ConsoleScreen;
  label: string;
  icon: LucideIcon;
  View: ComponentType<{ station: StationState }>;
}

export const firstScreen: ScreenEntry = {
  id: 'readiness',
  label: 'Readiness',
  icon: ListChecks,
  View: ReadinessScreen,
};

/** The console's navigation, by job, with the most frequent first. */
export const screenGroups: { job: string; screens: ScreenEntry[] }[] = [
  {
    job: 'Run the door',
    screens: [
      firstScreen,
      { id: 'people', label: 'People', icon: Users, View: PeopleScreen },
      { id: 'log', label: 'Log', icon: ScrollText, View: LogScreen },
    ],
  },
  {
    job: 'Decide who gets in',
    screens: [
      { id: 'passes', label: 'Passes', icon: Ticket, View: PassesScreen },
      { id: 'policy', label: 'Policy', icon: SlidersHorizontal, View: PolicyScreen },
      { id: 'trust', label: 'Trust', icon: ShieldCheck, View: TrustScreen },
    ],
  },
  {
    job: 'Work with phones',
    screens: [
      { id: 'online', label: 'Online', icon: Wifi, View: OnlineScreen },
      { id: 'bluetooth', label: 'Bluetooth', icon: Bluetooth, View: BluetoothScreen },
      { id: 'vailix', label: 'Vailix', icon: Radar, View: VailixScreen },
    ],
  },
  {
    job: 'Set up the venue',
    screens: [
      { id: 'doors', label: 'Doors', icon: Network, View: DoorsScreen },
      { id: 'settings', label: 'Settings', icon: Settings2, View: SettingsScreen },
    ],
  },
];
