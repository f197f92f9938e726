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
icon: resources/icons/icon.png

# The native modules are prebuilt against Node-API, so they need no rebuild, but they cannot load from an archive.
npmRebuild: false
asarUnpack:
  - '**/*.node'
  - node_modules/{@abandonware,@serialport,serialport,usb}/**

electronFuses:
  runAsNode: false
  enableCookieEncryption: true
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
