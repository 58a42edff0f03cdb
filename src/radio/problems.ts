import { messageOf } from '../base/problem.ts';

const PROBLEMS = {
  'radio-off': {
    cause: 'Bluetooth is not used at this door.',
    remedy: 'Choose an adapter on the Bluetooth screen, or start Lintel with --radio auto.',
  },
  'no-adapter': {
    cause: 'No Bluetooth adapter was found.',
    remedy: 'Plug in a Bluetooth adapter, or check the one that the station is set to use.',
  },
  'bluetooth-off': {
    cause: 'Bluetooth is switched off.',
    remedy: 'Turn off flight mode and switch Bluetooth on, or run: rfkill unblock bluetooth',
  },
  'no-permission': {
    cause: 'Lintel has no permission to use the Bluetooth adapter.',
    remedy:
      'For a built-in adapter, run: sudo systemctl enable --now lintel-radio@0, and add this user to the group ' +
      '"bluetooth". For a serial dongle, add this user to the group "dialout". Then log in again.',
  },
  'adapter-busy': {
    cause: 'Another program is using the Bluetooth adapter.',
    remedy: 'Close any other Lintel station, or the program that holds the adapter.',
  },
  'adapter-unsupported': {
    cause: 'This computer’s own Bluetooth cannot talk to wallets.',
    remedy: 'Plug in a dongle with HCI firmware, such as an nRF52840, and choose it on the Bluetooth screen.',
  },
  'not-responding': {
    cause: 'The Bluetooth adapter stopped responding.',
    remedy: 'Lintel keeps trying. If this lasts, unplug the adapter and plug it in again.',
  },
} as const;

export type RadioProblemCode = keyof typeof PROBLEMS;

export interface RadioProblem {
  code: RadioProblemCode;
  cause: string;
  remedy: string;
  /** What the system said, for whoever sets the station up. */
  detail: string;
}

export const isProblemCode = (text: string): text is RadioProblemCode => Object.hasOwn(PROBLEMS, text);

export const problem = (code: RadioProblemCode, detail: string): RadioProblem => ({ code, ...PROBLEMS[code], detail });

export class RadioError extends Error {
  override readonly name = 'RadioError';
  readonly code: RadioProblemCode | 'bad-spec' | 'link-failed';

  constructor(code: RadioError['code'], message: string) {
    super(message);
    this.code = code;
  }
}

// The native drivers give strerror() text or a libusb name, and no code.
const SYSTEM_ERRORS: [RegExp, RadioProblemCode][] = [
  [/EPERM|EACCES|not permitted|permission denied|access denied|ERROR_ACCESS/i, 'no-permission'],
  [/rf-?kill|network is down/i, 'bluetooth-off'],
  [/busy|cannot lock port|too many users/i, 'adapter-busy'],
  [/ENOENT|ECONNREFUSED|no such (device|file)|file not found|no compatible|address family/i, 'no-adapter'],
  [/unsupported platform|ERROR_NOT_SUPPORTED/i, 'adapter-unsupported'],
];

export function problemFrom(error: unknown): RadioProblem {
  const detail = messageOf(error);
  if (error instanceof RadioError && isProblemCode(error.code)) return problem(error.code, detail);
  return problem(SYSTEM_ERRORS.find(([pattern]) => pattern.test(detail))?.[1] ?? 'not-responding', detail);
}
