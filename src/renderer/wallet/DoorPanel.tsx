export function DoorPanel() {
  return null;
}
