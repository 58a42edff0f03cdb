export function AddIssuer(_props: { onDone: () => void }) {
  return null;
}
