import { useCallback, useEffect, useEffectEvent, useState } from 'react';
import type { OperationName, OutputOf } from '../../server/console-api.ts';
import { asFailure, call, type Arguments, type Failure } from './api.ts';

/** Work that the operator starts. `run` never throws: a failure is kept in `error` until the next run. */
export function useAction<Input extends unknown[], Output>(work: (...input: Input) => Promise<Output>) {
  const [state, setState] = useState<{ busy: boolean; done: boolean; result?: Output; error?: Failure }>({
    busy: false,
    done: false,
  });
  return {
    ...state,
    run: (...input: Input): void => {
      setState({ busy: true, done: false });
      work(...input).then(
        (result) => setState({ busy: false, done: true, result }),
        (error: unknown) => setState({ busy: false, done: false, error: asFailure(error) }),
      );
    },
    reset: () => setState({ busy: false, done: false }),
  };
}

/** An operation's output, asked for again when the input changes. The last output stays while the next loads. */
export function useQuery<Name extends OperationName>(name: Name, ...input: Arguments<Name>) {
  const [round, setRound] = useState(0);
  const [state, setState] = useState<{ key?: string; data?: OutputOf<Name>; error?: Failure }>({});
  const key = JSON.stringify([name, input, round]);
  const ask = useEffectEvent(() => call(name, ...input));

  useEffect(() => {
    let current = true;
    ask().then(
      (data) => current && setState({ key, data }),
      (error: unknown) => current && setState(({ data }) => ({ key, data, error: asFailure(error) })),
    );
    return () => {
      current = false;
    };
  }, [key]);

  const reload = useCallback(() => setRound((previous) => previous + 1), []);
  return { data: state.data, error: state.error, loading: state.key !== key, reload };
}

export function useInterval(tick: () => void, periodMs: number): void {
  const onTick = useEffectEvent(tick);
  useEffect(() => {
    const timer = setInterval(() => onTick(), periodMs);
    return () => clearInterval(timer);
  }, [periodMs]);
}
