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
          - os: macos-15-intel
            app: dist/smoke/mac/Lintel.app/Contents/MacOS/Lintel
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

      - name: Self-test of the deb and the AppImage
        if: runner.os == 'Linux'
        run: |
          # As users have it: the deb's AppArmor profile keeps the sandbox, and the AppImage has to do without.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=1
          sudo apt-get update
          sudo apt-get install --yes ./dist/*.deb libfuse2t64 gnome-keyring
          systemd-analyze verify lintel-radio@0.service
          lintel self-test --out self-test-command.json
          xvfb-run --auto-servernum dbus-run-session bash -ec '
            printf test | gnome-keyring-daemon --unlock
            lintel-desktop --ozone-platform=x11 --password-store=gnome-libsecret --self-test="$PWD/self-test-deb.json"
            dist/*.AppImage --self-test="$PWD/self-test-appimage.json"'
      - name: Self-test of the installed Windows app
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:RUNNER_TEMP\Lintel"
          Start-Process (Get-Item dist\lintel-*.exe) -ArgumentList '/S', "/D=$folder" -Wait
          $test = Start-Process "$folder\Lintel.exe" -ArgumentList "--self-test=$PWD\self-test-nsis.json" -Wait -PassThru
          exit $test.ExitCode
      - name: Self-test of the installed Mac app
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/dmg"
          ditto "$RUNNER_TEMP/dmg/Lintel.app" /Applications/Lintel.app
          hdiutil detach "$RUNNER_TEMP/dmg"
          /Applications/Lintel.app/Contents/MacOS/Lintel --self-test="$PWD/self-test-dmg.json"
      - name: Show the reports
        if: always()
        run: cat self-test-*.json

      - uses: actions/upload-artifact@v4
        with:
          name: lintel-${{ runner.os }}-${{ runner.arch }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.AppImage
            dist/*.exe
            dist/*.dmg
