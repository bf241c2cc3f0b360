name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      CARGO_TARGET_DIR: target
    container:
      # Debian 12 has the CBC version that lotlab is tested with.
      image: rust:1.95-bookworm
    steps:
    - uses: actions/checkout@v4
    - uses: actions/cache@v4
      with:
        path: |
          /usr/local/cargo/registry
          target
        key: rust-1.95-${{ hashFiles('Cargo.lock', 'Cargo.toml') }}
    - run: rustup component add clippy rustfmt
    - name: Lint, tests and results regression
      run: bash .ci/run
