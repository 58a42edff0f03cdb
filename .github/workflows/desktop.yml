name: Desktop app

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: dist/smoke/linux-unpacked/lintel-desktop
            display: xvfb-run --auto-servernum
          - os: windows-latest
            app: dist/smoke/win-unpacked/Lintel.exe
          - os: macos-latest
            app: dist/smoke/mac-arm64/Lintel.app/Contents/MacOS/Lintel
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    env:
      LINTEL_NEEDS_ELECTRON: '1'
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install and build
        run: npm ci
      - name: Fetch Electron's binary
        run: npx install-electron
      - name: Allow Chromium's sandbox, which Ubuntu keeps from programs that are not installed
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - name: Smoke test of the checkout
        run: ${{ matrix.display }} npx playwright test tests/e2e/electron.spec.ts
      # Playwright attaches through the inspector, which the fuses of a release turn off.
      - name: Pack a copy to test
        run: npx electron-builder --dir -c.directories.output=dist/smoke -c.electronFuses.enableNodeCliInspectArguments=true
      - name: Smoke test of the packed app
        run: ${{ matrix.display }} npx playwright test tests/e2e/electron.spec.ts
        env:
          LINTEL_DESKTOP: ${{ github.workspace }}/${{ matrix.app }}

      - name: Build the installers
        run: npx electron-builder --publish never
      - name: Install the deb, and run its command
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes ./dist/*.deb
          lintel audit fingerprint --data "$RUNNER_TEMP/station"
          systemd-analyze verify lintel-radio@0.service
      - uses: actions/upload-artifact@v4
        with:
          name: lintel-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.AppImage
            dist/*.exe
            dist/*.dmg
