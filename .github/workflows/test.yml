name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  unit:
    name: Unit tests, ${{ matrix.os }}, Node ${{ matrix.node }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - name: Install nginx
        if: runner.os == 'Linux'
        run: command -v nginx || (sudo apt-get update && sudo apt-get install --yes nginx-light)
      - name: Install nginx
        if: runner.os == 'macOS'
        run: brew install nginx
      - name: Put the image's nginx on the path
        if: runner.os == 'Windows'
        run: (Get-Item C:\tools\nginx-*\nginx.exe -ErrorAction Stop).DirectoryName | Add-Content $env:GITHUB_PATH
      - run: npm ci --ignore-scripts
      - run: npm run test:unit

  desktop:
    name: Desktop VS Code ${{ matrix.vscode }}, ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        vscode: [oldest, stable]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - name: Keep the oldest VS Code between runs
        if: matrix.vscode == 'oldest'
        uses: actions/cache@v5
        with:
          path: .vscode-test/vscode-*
          key: vscode-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('package.json') }}
      - run: npm ci --ignore-scripts
      - run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} node scripts/test-desktop.mjs ${{ matrix.vscode }}
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: logs-${{ matrix.os }}-${{ matrix.vscode }}
          path: .vscode-test/logs
          include-hidden-files: true
          retention-days: 14

  interface:
    name: Lint, types, and the interface in code-server
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      GRIDPICK_BROWSER: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          # The code-server that the tests install is for this Node.
          node-version: 20
          cache: npm
      - uses: actions/cache@v5
        with:
          path: ~/.cache/gridpick/code-server-*
          key: code-server-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('scripts/lib/codeServer.mjs') }}
      - name: Install nginx
        run: command -v nginx || (sudo apt-get update && sudo apt-get install --yes nginx-light)
      - run: npm ci --ignore-scripts
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run package
      - run: npm run test:vscode
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: screenshots
          path: test/screenshots
          if-no-files-found: ignore
          retention-days: 14
