name: Desktop

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  browser-tests-in-electron:
    runs-on: ubuntu-24.04
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y xvfb xauth libgtk-3-0 libnss3 libasound2 libgbm1
      - run: npm ci --ignore-scripts
      # With the runtime on disk and a display, the browser tests run in Electron.
      - run: node node_modules/electron/install.js
      - run: xvfb-run --server-args='-screen 0 1920x1080x24' npm test -- tests/e2e

  installers:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2022, macos-14]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run dist -- -c.extraMetadata.homepage=${{ github.server_url }}/${{ github.repository }}
        # PowerShell would split that flag at its first dot.
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: vitalbench-${{ matrix.os }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.exe
            dist/*.dmg
