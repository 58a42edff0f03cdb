import { CalendarClock, IdCard, ShieldUser, Ticket, type LucideIcon } from 'lucide-react';
import type { Policy } from '../policy/draft.ts';
import { presets, type PresetName } from '../policy/presets.ts';

export interface Job {
  title: string;
  description: string;
  icon: LucideIcon;
  /** The preset that the job cannot do without. */
  preset: PresetName;
  /** What else it starts from, where the policy has no such rule yet. */
  suggests?: (policy: Policy) => Partial<Policy>;
  /** Whether the venue may know its people beforehand. */
  hasList: boolean;
}

const periodOr = (reentryPer: Policy['reentryPer'], policy: Policy) =>
  policy.reentryHours ? {} : { reentryPer: policy.reentryPer ?? reentryPer };

export const jobs = {
  event: {
    title: 'An event with a list',
    description: 'A conference, a party or a class. See who has arrived, and find people by name.',
    icon: Ticket,
    preset: 'once',
    suggests: (policy) => ({
      ...periodOr('day', policy),
      dayEndsAt: policy.dayEndsAt ?? '04:00',
      reentryAfterExit: true,
    }),
    hasList: true,
  },
  age: {
    title: 'An age check',
    description: 'A bar, a club or a shop. See “Over 18” and a photo, and no name or date of birth.',
    icon: ShieldUser,
    preset: 'age',
    hasList: false,
  },
  desk: {
    title: 'A desk that serves each person once',
    description: 'A food bank, a canteen or a benefits desk: once a day, a week or a month.',
    icon: CalendarClock,
    preset: 'once',
    suggests: (policy) => ({ ...periodOr('week', policy), reentryAfterExit: undefined }),
    hasList: true,
  },
  id: {
    title: 'An ID check',
    description: 'A reception or a counter. The attendant compares each visitor with the photo on their ID.',
    icon: IdCard,
    preset: 'face',
    hasList: false,
  },
} satisfies Record<string, Job>;

export type JobName = keyof typeof jobs;

/** The policy with a job's rules laid over it. Whatever else is in force stays. */
export function policyFor(name: JobName, policy: Policy): Policy {
  const { preset, suggests }: Job = jobs[name];
  return { ...policy, ...presets[preset].on(policy), ...suggests?.(policy) };
}
