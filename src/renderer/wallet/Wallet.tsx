import { Plus, WalletCards } from 'lucide-react';
import { useState } from 'react';
import { useQuery } from '../station/index.ts';
import { Button, Empty, ErrorNotice } from '../ui/index.ts';
import { AddCard } from './AddCard.tsx';
import { CardPage } from './CardPage.tsx';
import { PageTitle } from './PageTitle.tsx';
import { PassCard, type CardView } from './PassCard.tsx';

export function Wallet() {
  const { data: cards, error, reload } = useQuery('wallet.cards');
  const [page, setPage] = useState<'cards' | 'add' | CardView>('cards');
  function home(): void {
    reload();
    setPage('cards');
  }

  if (page === 'add') return <AddCard onAdded={setPage} onBack={home} />;
  if (page !== 'cards') return <CardPage card={page} onBack={home} />;
  return (
    <>
      <PageTitle
        title="Wallet"
        action={
          <Button small icon={Plus} onClick={() => setPage('add')}>
            Add a pass
          </Button>
        }
      />
      <ErrorNotice error={error} />
      {cards?.length === 0 && (
        <Empty icon={WalletCards} title="No cards yet">
          <span className="small">Download a pass that this station has issued, and bring it to the door.</span>
        </Empty>
      )}
      {cards?.map((card) => (
        <button key={card.id} type="button" className="wallet-card-button" onClick={() => setPage(card)}>
          <PassCard card={card} />
        </button>
      ))}
    </>
  );
}
