appId: org.vitalbench.app
productName: Vitalbench
directories:
  buildResources: resources
files:
  - out/{main,preload,renderer}/**
  - resources/icons/icon.png
extraResources:
  - from: resources/firmware
    to: firmware
  - README.md
  - docs/**
# The deb target fails without a homepage. The workflow puts the repository's in its place.
extraMetadata:
  homepage: file:///opt/Vitalbench/resources/README.md
icon: resources/icons/icon.png

# The native modules are prebuilt against Node-API, so they need no rebuild, but they cannot load from an archive.
# Nor can plain Node read one, and on Linux that runs the BLE process.
npmRebuild: false
asarUnpack:
  - node_modules/**
  - out/main/*-*.js

electronFuses:
  runAsNode: false
  # There are no cookies, and an unsigned build would ask for the Keychain at each start.
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping fuses breaks the ad-hoc signature, without which Apple silicon starts nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: mcap
    name: Vitalbench recording
    mimeType: application/x-mcap
    role: Viewer

linux:
  target: [AppImage, deb]
  category: Development;Electronics
  maintainer: Vitalbench contributors
deb:
  fpm: [resources/linux/70-vitalbench.rules=/usr/lib/udev/rules.d/70-vitalbench.rules]

win:
  target: nsis
nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true

mac:
  target: dmg
  category: public.app-category.developer-tools
  extendInfo:
    NSBluetoothAlwaysUsageDescription: Vitalbench uses Bluetooth to talk to the boards on your bench.
