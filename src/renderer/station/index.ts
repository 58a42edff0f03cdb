export { asFailure, call, download, Failure, saveFrom, toBase64 } from './api.ts';
export { useAction, useInterval, useQuery } from './hooks.ts';
export { useTopic } from './topics.ts';
