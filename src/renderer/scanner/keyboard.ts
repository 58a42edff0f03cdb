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
 * Space is a Base45 digit and may come first, so Space and Enter press a control only once silence shows that
 * they came alone. Returns what stops listening.
 */
export function listenForScanner(listener: KeyboardListener): () => void {
  let burst: Burst | undefined;
  let heldPress: HTMLElement | undefined;
  let scanEndedAt = -Infinity;
  let timer: number | undefined;

  /** Returns whether the keys so far were a code. */
  function finish(): boolean {
    const ended = burst;
    burst = undefined;
    listener.onReading(false);
    if (!ended || !isScan(ended)) return false;
    const text = readKeystrokes(ended.keys);
    if (ended.field) {
      if (!looksLikeCredential(text)) return false;
      restore(ended.field);
    }
    listener.onCode(text);
    return true;
  }

  function awaitSilence(control?: HTMLElement): void {
    heldPress = control;
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      finish();
      if (heldPress?.isConnected) activate(heldPress);
      heldPress = undefined;
    }, silenceMs);
  }

  function takeCharacter(event: KeyboardEvent, control: HTMLElement | undefined): void {
    const { target, code, key, timeStamp } = event;
    const field = isTextField(target) ? { element: target, value: target.value } : undefined;
    if (!field && (control || burst)) swallow(event);
    // A key that is held down repeats as fast as a scanner types.
    if (event.repeat) return;
    awaitSilence(!burst && !heldPress && key === ' ' ? control : undefined);
    burst ??= { keys: [], startedAt: timeStamp, lastAt: timeStamp, field };
    burst.keys.push({ code, key, shift: event.shiftKey, capsLock: event.getModifierState('CapsLock') });
    burst.lastAt = timeStamp;
    if (!field && isScan(burst)) listener.onReading(true);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { target } = event;
    const inField = isTextField(target);
    const control =
      !inField && target instanceof HTMLElement && target.matches('button, input, select, summary, a')
        ? target
        : undefined;

    if (isCharacter(event) && !isShortcut(event)) {
      takeCharacter(event, control);
    } else if (isTerminator(event)) {
      const afterStrayKeys = burst !== undefined && !inField && event.key === 'Enter';
      if (finish()) scanEndedAt = event.timeStamp;
      if (afterStrayKeys) heldPress = undefined;
      if (afterStrayKeys || event.timeStamp - scanEndedAt < silenceMs) {
        swallow(event);
      } else if (event.key === 'Enter' && control?.matches('button, a')) {
        swallow(event);
        awaitSilence(control);
      }
    } else if (burst && !inField && isScan(burst)) {
      swallow(event);
    }
  }

  addEventListener('keydown', onKeyDown, { capture: true });
  return () => {
    removeEventListener('keydown', onKeyDown, { capture: true });
    clearTimeout(timer);
  };
}
