name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # .ci/run installs browsers by Debian's names. Ubuntu has them only as snaps.
    container:
      image: node:20-bookworm
      # --init reaps what the browsers leave behind, and they need more shared memory than the default.
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v4
      # In a container the checkout belongs to another user, and Go asks git about it.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: .ci/run
