# Every check that needs no real records. CONTRIBUTING.md explains each of them.
name: Checks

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
  ubuntu:
    name: ${{ matrix.script }}
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # "coverage" is npm test, with the coverage report.
        script: [lint, typecheck, coverage, verify, "test:faults", "test:package"]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: |
            package-lock.json
            local/standins/package-lock.json
      - run: npm run setup
      - run: npm run "$SCRIPT"
        env:
          SCRIPT: ${{ matrix.script }}
      - if: ${{ !cancelled() && matrix.script == 'coverage' }}
        uses: actions/upload-artifact@v7
        with:
          name: coverage
          path: coverage/
          if-no-files-found: error

  # The arm64 Node and CalculiX come from Debian's archive, and the report's layout is measured in Debian's Chromium.
  debian:
    name: ${{ matrix.script }}
    runs-on: ubuntu-24.04
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { script: "test:browser", packages: chromium fonts-liberation }
          - { script: "test:arm64", packages: qemu-user-static }
          - { script: "test:solvers", packages: calculix-ccx python3 }
          - { script: "test:docs", packages: calculix-ccx python3 }
    env:
      DEBIAN_FRONTEND: noninteractive
      PACKAGES: ${{ matrix.packages }}
      SCRIPT: ${{ matrix.script }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: apt-get update -qq && echo "$PACKAGES" | xargs apt-get install -y -qq
      - run: npm run "$SCRIPT"
