interface Rate {
  burst: number;
  perSecond: number;
}

const mostAddresses = 10_000;

/** A token bucket for each address. Returns whether one more request is allowed. */
export function createRateLimit({ burst, perSecond }: Rate, now = () => performance.now()) {
  const buckets = new Map<string, { tokens: number; at: number }>();
  return (address: string): boolean => {
    const at = now();
    const last = buckets.get(address) ?? { tokens: burst, at };
    const tokens = Math.min(burst, last.tokens + ((at - last.at) / 1000) * perSecond);
    const allowed = tokens >= 1;
    // Set anew, so that the first key is the address that has been quiet longest.
    buckets.delete(address);
    buckets.set(address, { tokens: allowed ? tokens - 1 : tokens, at });
    if (buckets.size > mostAddresses) buckets.delete(buckets.keys().next().value ?? '');
    return allowed;
  };
}
