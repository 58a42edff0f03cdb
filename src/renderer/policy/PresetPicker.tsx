export function PresetPicker(_props: { onDone: () => void }) {
  return null;
}
