import { isCharacter, looksLikeCredential, readKeystrokes, type Keystroke } from './layouts.ts';

/** A long code takes seconds to type, so only a terminator or this much silence ends it. */
const silenceMs = 350;
const shortestCode = 8;
/** Nobody keeps up this pace by hand. */
const slowestKeyMs = 60;

type TextField = HTMLInputElement | HTMLTextAreaElement;

interface Burst {
  keys: Keystroke[];
  startedAt: number;
  lastAt: number;
  /** The field that had the focus, and what it held. */
  field?: { element: TextField; value: string };
}

export interface KeyboardListener {
  onCode(text: string): void;
  /** A scanner has begun or stopped typing. */
  onReading(reading: boolean): void;
}

const isTextField = (target: EventTarget | null): target is TextField =>
  target instanceof HTMLTextAreaElement ||
  (target instanceof HTMLInputElement && !['checkbox', 'radio', 'file', 'range'].includes(target.type));

const controlOf = (target: EventTarget | null) =>
  target instanceof HTMLElement && !isTextField(target) && target.matches('button, input, select, summary, a')
    ? target
    : undefined;

const modifiers = ['Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'NumLock'];

// Windows reports AltGr as Control with Alt.
const isShortcut = (event: KeyboardEvent) => event.metaKey || event.ctrlKey !== event.altKey;

// Scanners send a line feed as Enter, as Control+J or as the down arrow.
const isTerminator = (event: KeyboardEvent) =>
  ['Enter', 'Tab', 'ArrowDown'].includes(event.key) || (event.ctrlKey && ['KeyJ', 'KeyM'].includes(event.code));

const isScan = ({ keys, startedAt, lastAt }: Burst) =>
  keys.length >= shortestCode && (lastAt - startedAt) / keys.length < slowestKeyMs;

function restore({ element, value }: NonNullable<Burst['field']>): void {
  // React ignores a value that is set through the element's own property.
  Reflect.set(Object.getPrototypeOf(element) as object, 'value', value, element);
  element.dispatchEvent(new Event('input', { bubbles: true }));
}

function swallow(event: KeyboardEvent): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function activate(control: HTMLElement): void {
  if (control instanceof HTMLSelectElement) control.showPicker();
  else control.click();
}

/**
 * Takes a keyboard scanner's codes wherever the focus is, and keeps its keys from the page.
 * Space is a Base45 digit and may come first, so it presses a control only once silence shows that it came alone.
 * A QR code can hold tabs and line feeds too, so Enter must come alone as well to press a control inside
 * `data-hands-only`.
 */
export function listenForScanner(listener: KeyboardListener): void {
  let burst: Burst | undefined;
  let heldPress: HTMLElement | undefined;
  let lastKeyAt = -Infinity;
  let scanEndedAt = -Infinity;
  let timer: number | undefined;

  /** Returns whether the keys so far were a code. */
  function finish(): boolean {
    const ended = burst;
    burst = undefined;
    listener.onReading(false);
    if (!ended) return false;
    const text = readKeystrokes(ended.keys);
    if (!looksLikeCredential(text) && (ended.field || !isScan(ended))) return false;
    if (ended.field) restore(ended.field);
    listener.onCode(text);
    return true;
  }

  function awaitSilence(press?: HTMLElement): void {
    heldPress = press;
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      finish();
      if (heldPress?.isConnected) activate(heldPress);
      heldPress = undefined;
    }, silenceMs);
  }

  function takeCharacter(event: KeyboardEvent, press: HTMLElement | undefined): void {
    const { target, code, key, timeStamp } = event;
    const field = isTextField(target) ? { element: target, value: target.value } : undefined;
    if (!field && (burst || controlOf(target))) swallow(event);
    // A key that is held down repeats as fast as a scanner types.
    if (event.repeat) return;
    awaitSilence(!burst && key === ' ' ? press : undefined);
    burst ??= { keys: [], startedAt: timeStamp, lastAt: timeStamp, field };
    burst.keys.push({ code, key, shift: event.shiftKey, capsLock: event.getModifierState('CapsLock') });
    burst.lastAt = timeStamp;
    if (!field && isScan(burst)) listener.onReading(true);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (modifiers.includes(event.key)) return;
    const { target, key, timeStamp } = event;
    const control = controlOf(target);
    const handsOnly = Boolean(control?.closest('[data-hands-only]'));
    const press = handsOnly && timeStamp - lastKeyAt < slowestKeyMs ? undefined : control;
    const inBurst = burst !== undefined && !isTextField(target);
    lastKeyAt = timeStamp;
    if (!event.repeat) heldPress = undefined;

    if (isCharacter(event) && !isShortcut(event)) {
      takeCharacter(event, press);
    } else if (isTerminator(event)) {
      if (finish()) scanEndedAt = timeStamp;
      if (timeStamp - scanEndedAt < silenceMs || (key === 'Enter' && inBurst)) {
        swallow(event);
      } else if (key === 'Enter' && handsOnly) {
        swallow(event);
        awaitSilence(press);
      }
    } else if (inBurst && burst && isScan(burst)) {
      swallow(event);
    }
  }

  addEventListener('keydown', onKeyDown, { capture: true });
}
