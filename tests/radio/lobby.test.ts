import { beforeEach, expect, test, vi } from 'vitest';
import { EVENT, eventPacket } from '../../src/radio/hci/packets.ts';
import { createIdlers } from '../../src/radio/process/idlers.ts';
import { createLobby, LOBBY_TIMING } from '../../src/radio/process/lobby.ts';

const arrives = (handle) => eventPacket(EVENT.le, [1, 0, handle, 0, 1, ...Buffer.alloc(14)]);
const speaks = (handle) => Buffer.of(2, handle, 0x20, 5, 0, 1, 0, 4, 0, 0x0a);
const leaves = (handle) => eventPacket(EVENT.disconnected, [0, handle, 0, 0x13]);
let lobby, receive, heard, dropped;

beforeEach(() => {
  vi.useFakeTimers();
  [heard, dropped] = [[], []];
  lobby = createLobby({
    attach: (_role, receiver) => void (receive = (...packets) => packets.forEach((packet) => receiver(packet))),
    disconnect: (handle) => dropped.push(handle),
  });
  lobby.attach('peripheral', (packet) => heard.push(packet));
  lobby.open();
  return vi.useRealTimers;
});

test.each(['close', 'admit'])('a connection that completes after "%s" is dropped', (step) => {
  lobby[step]();
  receive(arrives(0), speaks(0));
  expect([heard, dropped]).toEqual([[], [0]]);
});

test('a silent central makes room at once, and is dropped in the end', () => {
  receive(arrives(0));
  expect(lobby.hasRoom()).toBe(false);
  vi.advanceTimersByTime(LOBBY_TIMING.firstWord);
  expect([lobby.hasRoom(), dropped]).toEqual([true, []]);
  vi.advanceTimersByTime(LOBBY_TIMING.stay);
  expect([heard, dropped]).toEqual([[], [0]]);
});

test('a controller that cannot advertise beside a link loses it after one turn, and no sooner', () => {
  receive(arrives(0));
  lobby.makeRoom();
  expect(dropped).toEqual([]);
  vi.advanceTimersByTime(LOBBY_TIMING.turn);
  lobby.makeRoom();
  expect(dropped).toEqual([0]);
});

test('centrals that speak get whole turns, in order, and the admitted one stays', () => {
  receive(arrives(0), speaks(0), arrives(1), speaks(1));
  vi.advanceTimersByTime(LOBBY_TIMING.turn);
  expect(dropped).toEqual([0]);
  receive(leaves(0), arrives(0), speaks(0));
  vi.advanceTimersByTime(LOBBY_TIMING.turn - 1);
  expect(heard).toEqual([arrives(0), speaks(0), leaves(0), arrives(1), speaks(1)]);
  lobby.admit();
  vi.runAllTimers();
  expect(dropped).toEqual([0, 0]);
});

test('a waiting central that floods is dropped', () => {
  receive(arrives(0), speaks(0), arrives(1), ...Array(9).fill(speaks(1)));
  expect(dropped).toEqual([1]);
});

test('one long idle visit marks its device for good, and everyone until an offer is used', () => {
  const idlers = createIdlers();
  idlers.record({ address: 'lost', isUsed: false, durationMs: 100 });
  expect(idlers.includes('lost')).toBe(false);
  idlers.record({ address: 'idle', isUsed: false, durationMs: 10_000 });
  expect(idlers.includes('new')).toBe(true);
  idlers.record({ address: 'new', isUsed: true, durationMs: 100 });
  expect(['idle', 'new', 'other'].map(idlers.includes)).toEqual([true, false, false]);
});
