import { expect, onTestFinished, test, vi } from 'vitest';
import { shareAdapters } from '../../src/runtime/adapter-sharing.ts';

vi.mock('../../src/radio/radio.ts', () => ({
  startRadio: () => ({ state: { status: 'ready' }, onState() {}, use() {}, async close() {} }),
}));

function oneAdapter() {
  const adapters = shareAdapters('socket:hci.sock');
  onTestFinished(() => adapters.close());
  const door = { activity: 'none', problem: undefined };
  adapters.setDefaultUser({
    activity: () => door.activity,
    withdraw: () => void (door.activity = 'none'),
    update({ radio, problem }) {
      if (radio && door.activity === 'none') door.activity = 'advertising';
      door.problem = problem?.code;
    },
  });
  function borrow(code, forVisitor = false) {
    const borrower = { status: undefined, giveBack: undefined };
    const notice = { code, message: '', remedy: '' };
    borrower.giveBack = adapters.borrowRadio(({ status }) => (borrower.status = status), { notice, forVisitor });
    return borrower;
  }
  return { adapters, door, borrow };
}

test('a loan waits for a transfer to end, and the door advertises again after it', () => {
  const { adapters, door, borrow } = oneAdapter();
  door.activity = 'transfer';
  const visitor = borrow('visitor', true);
  expect([visitor.status, door.activity]).toEqual(['transfer-under-way', 'transfer']);
  door.activity = 'none';
  adapters.update();
  expect([visitor.status, door]).toEqual(['ready', { activity: 'none', problem: 'visitor' }]);
  visitor.giveBack();
  expect(door).toEqual({ activity: 'advertising', problem: undefined });
});

test('visitors are served in turn, ahead of a borrower that keeps nobody waiting', () => {
  const { door, borrow } = oneAdapter();
  const borrowers = [borrow('pairing'), borrow('first', true), borrow('second', true)];
  const [, first, second] = borrowers;
  const served = () => [borrowers.map(({ status }) => status === 'ready'), door.problem];
  expect(served()).toEqual([[false, true, false], 'first']);
  first.giveBack();
  expect([second.status, borrowers[0].status]).toEqual(['ready', 'transfer-under-way']);
  second.giveBack();
  expect([borrowers[0].status, door.problem]).toEqual(['ready', 'pairing']);
});
