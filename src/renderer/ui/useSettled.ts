import { useEffect, useState } from 'react';

const typingPauseMs = 300;

/** `value` as of the last pause in typing, for work that is too slow to repeat at each keystroke. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), typingPauseMs);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
