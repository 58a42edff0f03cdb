import { call, useAction } from '../station/index.ts';
import { Button, ErrorNotice, Facts } from '../ui/index.ts';
import { PageTitle } from './PageTitle.tsx';
import { PassCard, type CardView } from './PassCard.tsx';

/** Who asks, and for what. */
export type ConsentFacts = [string, string | undefined][];

interface ConsentProps {
  card: CardView;
  facts: ConsentFacts;
  onBack: () => void;
}

export function ConsentPage({ card, facts, onBack }: ConsentProps) {
  const answer = useAction((agreed: boolean) => call('wallet.answer', { agreed }).then(onBack));
  return (
    <>
      <PageTitle
        title="Share this card?"
        action={
          answer.error && (
            <Button small onClick={onBack}>
              Close
            </Button>
          )
        }
      />
      <PassCard card={card} />
      <Facts items={facts} />
      <ErrorNotice error={answer.error} />
      <Button variant="primary" busy={answer.busy} onClick={() => answer.run(true)}>
        Share
      </Button>
      <Button disabled={answer.busy} onClick={() => answer.run(false)}>
        Decline
      </Button>
    </>
  );
}
