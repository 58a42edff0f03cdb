// The console's API, and the only module that the renderer takes types from.
import type { Station } from '../station/station.ts';
import type { Downloads } from './downloads.ts';
import type { Operation } from './operation.ts';
import { auditOperations } from './operations/audit.ts';
import { bluetoothOperations } from './operations/bluetooth.ts';
import { demoOperations } from './operations/demo.ts';
import { doorOperations } from './operations/door.ts';
import { hubOperations } from './operations/hub.ts';
import { onlineOperations } from './operations/online.ts';
import { passOperations } from './operations/passes.ts';
import { policyOperations } from './operations/policy.ts';
import { stationOperations } from './operations/station.ts';
import { trustOperations } from './operations/trust.ts';
import { vailixOperations } from './operations/vailix.ts';
import { walletOperations } from './operations/wallet.ts';

export type { DoorResult, KnownReasonCode } from '../station/door/state.ts';
export type { Preferences } from '../station/preferences.ts';
export type { ChannelProblem, TopicUpdate, TopicValues } from '../station/topics.ts';

/** Each is served as `POST /api/<name>`, with its input and output as JSON. */
export const consoleOperations = (station: Station, downloads: Downloads) => ({
  ...stationOperations(station),
  ...doorOperations(station),
  ...trustOperations(station, downloads),
  ...policyOperations(station, downloads),
  ...auditOperations(station, downloads),
  ...hubOperations(station, downloads),
  ...onlineOperations(station),
  ...bluetoothOperations(station),
  ...vailixOperations(station),
  ...passOperations(station, downloads),
  ...walletOperations(station),
  ...demoOperations(station),
});

type Operations = ReturnType<typeof consoleOperations>;

export type OperationName = keyof Operations;
export type InputOf<Name extends OperationName> = Operations[Name] extends Operation<infer Input> ? Input : never;
export type OutputOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]['call']>>;

/** The body of every answer but 200. */
export interface ApiError {
  code: string;
  message: string;
}
