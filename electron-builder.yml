appId: org.example.lintel
productName: Lintel
artifactName: lintel-${version}-${os}-${arch}.${ext}
publish: null
# A deb must name a homepage and a maintainer. Whoever releases Lintel puts in their own, and their own appId.
extraMetadata:
  homepage: https://example.org/lintel
directories:
  buildResources: resources

files:
  - out/main/**
  - out/renderer/**
  - '!node_modules/node/node_modules/**'
  - '!**/*.map'
# Every native module is N-API and ships built.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Lintel sets no cookie, and this fuse would make every start ask the keychain.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

linux:
  target: [deb, AppImage]
  executableName: lintel-desktop
  icon: resources/icons
  category: Utility
  maintainer: Lintel <lintel@example.org>
  # The command line and the radio service run on Node, which cannot read an archive.
  # Nothing is lost by it: Electron checks an archive's integrity only on macOS and Windows.
  asarUnpack: ['**']

deb:
  recommends: [bluez, fonts-noto-color-emoji]
  fpm:
    - resources/linux/lintel=/usr/bin/lintel
    - resources/systemd/lintel-radio@.service=/usr/lib/systemd/system/lintel-radio@.service

win:
  target: nsis
  icon: resources/icons/256x256.png
  # A list of nothing but exclusions would take in the whole project.
  files: &without-node [out/main/**, '!node_modules/node/**']

nsis:
  oneClick: false
  # The log outlives the program.
  deleteAppDataOnUninstall: false

mac:
  target: dmg
  icon: resources/icons/1024x1024.png
  category: public.app-category.business
  files: *without-node
  hardenedRuntime: true
  entitlements: resources/mac/entitlements.plist
  entitlementsInherit: resources/mac/entitlements.plist
  extendInfo:
    NSCameraUsageDescription: Lintel reads visitors' QR codes with the camera. No picture is kept.
    NSBluetoothAlwaysUsageDescription: Lintel receives credentials from visitors' wallets over Bluetooth.
    NSLocalNetworkUsageDescription: Lintel receives credentials from visitors' phones, and shares check-ins with the venue's other doors.
