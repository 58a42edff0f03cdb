// The console's API, and the only module that the renderer takes types from.
import type { Station } from '../station/station.ts';
import type { Downloads } from '../runtime/downloads.ts';
import type { Operation } from '../runtime/operation.ts';
import { auditOperations } from '../audit/operations.ts';
import { channelOperations } from '../channels/registry.ts';
import { demoOperations } from '../wallet/demo/operations.ts';
import { doorOperations } from '../door/operations.ts';
import { hubOperations } from '../hub/operations.ts';
import { passOperations } from '../passes/operations.ts';
import { peopleOperations } from '../people/operations.ts';
import { policyOperations } from '../policy/operations.ts';
import { laptopOperations } from '../station/laptop-operations.ts';
import { stationOperations } from '../station/operations.ts';
import { trustOperations } from '../trust/operations.ts';
import { vailixOperations } from '../contacts/operations.ts';
import { walletOperations } from '../wallet/companion/operations.ts';
import { packOperations } from '../packs/operations.ts';
import { retentionOperations } from '../retention/operations.ts';
import { backupOperations } from '../backup/operations.ts';

export type { ReasonCode } from '../base/reason-codes.ts';
export type { DoorResult } from '../door/state.ts';
export type { Preferences } from '../runtime/preferences.ts';
export type { ChannelProblem, TopicUpdate, TopicValues } from '../runtime/topics.ts';

/** Each is served as `POST /api/<name>`, with its input and output as JSON. */
export const consoleOperations = (station: Station, downloads: Downloads) => ({
  ...stationOperations(station),
  ...laptopOperations(station, downloads),
  ...doorOperations(station),
  ...peopleOperations(station, downloads),
  ...trustOperations(station),
  ...packOperations(station, downloads),
  ...policyOperations(station, downloads),
  ...auditOperations(station, downloads),
  ...retentionOperations(station),
  ...backupOperations(station, downloads),
  ...hubOperations(station, downloads),
  ...channelOperations(station.channels),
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
