import { useState, type ReactNode } from 'react';
import { call, useAction, useQuery } from '../../station/index.ts';
import { Choices, ErrorNotice, Stack, type Option } from '../../ui/index.ts';
import { ConfirmList } from './ConfirmList.tsx';
import { ListForm, type KnownList, type ListRequest } from './ListForm.tsx';
import { TickIssuers } from './TickIssuers.tsx';
import '../trust.css';

interface ChooseListProps {
  /** A known list's id, `wallet`, `other`, or the value of `further`. */
  initial?: string;
  /** One more choice, with a form of its own. */
  further?: Option<string> & { form: ReactNode };
  onDone: () => void;
}

const unnamedLists = [
  { value: 'wallet', label: 'A wallet’s issuer list', hint: 'Tick issuers from those that an Inji wallet offers.' },
  { value: 'other', label: 'Another list', hint: 'Any other signed list of issuers, by address or file.' },
];

const optionOf = ({ id, name, covers }: KnownList) => ({ value: id, label: name, hint: covers });

/** From choosing a published list to trusting it. */
export function ChooseList({ initial = '', further, onDone }: ChooseListProps) {
  const { data: known, error } = useQuery('trustSources.known');
  const [choice, setChoice] = useState(initial);
  const gather = useAction(async (request: Promise<ListRequest>) => call('trustSources.gather', await request));
  if (!known) return <ErrorNotice error={error} />;

  const { draft = '', list: signed, menu } = gather.result ?? {};
  const steps = { draft, onBack: gather.reset, onDone };
  const list = choice === 'wallet' || choice === 'other' ? choice : known.find(({ id }) => id === choice);
  const options: Option<string>[] = [...known.filter(({ test }) => !test).map(optionOf), ...unnamedLists];
  if (further) options.push({ value: further.value, label: further.label, hint: further.hint });
  const choosing = {
    value: choice,
    disabled: gather.busy,
    onChange(chosen: string) {
      gather.reset();
      setChoice(chosen);
    },
  };

  return (
    <>
      {signed && <ConfirmList list={signed} {...steps} />}
      {menu && <TickIssuers menu={menu} {...steps} />}
      {/* Hidden and not removed, so that going back finds what was typed. */}
      <div className="choose-list" hidden={gather.result !== undefined}>
        <Stack>
          <Choices label="Whom to trust" options={options} {...choosing} />
          {(choice === 'other' || (typeof list === 'object' && list.test)) && (
            <details className="more">
              <summary>Test lists</summary>
              <Choices
                label="Not for a real door"
                options={known.filter(({ test }) => test).map(optionOf)}
                {...choosing}
              />
            </details>
          )}
          <ErrorNotice error={gather.error} />
          {list && <ListForm key={choice} list={list} busy={gather.busy} onLookUp={gather.run} />}
          {choice === further?.value && further.form}
        </Stack>
      </div>
    </>
  );
}
