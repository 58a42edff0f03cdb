import { Component, type ReactNode } from 'react';
import { Button, Notice } from '../ui/index.ts';

/** Keeps a fault in one screen from blanking the window. React offers this only as a class. */
export class Fence extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError = () => ({ failed: true });

  override render() {
    if (!this.state.failed) return this.props.children;
    return (
      <Notice tone="bad" action={<Button onClick={() => location.reload()}>Reload</Button>}>
        This screen could not be drawn. The station and its log are not affected.
      </Notice>
    );
  }
}
