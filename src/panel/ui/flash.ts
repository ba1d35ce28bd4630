import { useEffect, useRef, useState } from 'preact/hooks';

/** True for a while after each rise of the count. */
export function useFlash(count: number, holdMs: number): boolean {
  const seen = useRef(count);
  const [lit, setLit] = useState(false);
  useEffect(() => {
    setLit(count > seen.current);
    seen.current = count;
    const timer = setTimeout(() => setLit(false), holdMs);
    return () => clearTimeout(timer);
  }, [count]);
  return lit;
}
