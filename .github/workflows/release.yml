name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      # Debian 12 has the CBC version that lotlab is tested with. Its C library sets the oldest that the wheel runs on.
      image: rust:1.95-bookworm
    steps:
    - uses: actions/checkout@v4
    - name: The tag names this version
      run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
    - run: apt-get update && apt-get install -y --no-install-recommends python3-venv
    - run: make dist
    - uses: actions/upload-artifact@v4
      with:
        name: wheel
        path: dist/*.whl
        if-no-files-found: error

  test:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 20
    container:
      # It has no compiler and no CBC.
      image: python:3.12-slim-bookworm
    steps:
    - uses: actions/checkout@v4
    - uses: actions/download-artifact@v4
      with: {name: wheel, path: dist}
    - run: bash scripts/test-wheel.sh dist/lotlab-*.whl

  # A maintainer reads the draft and publishes it. Nothing goes to a package index.
  draft:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
    - uses: actions/download-artifact@v4
      with: {name: wheel, path: dist}
    - run: gh release create "$GITHUB_REF_NAME" dist/*.whl --draft --verify-tag --title "lotlab ${GITHUB_REF_NAME#v}" --notes "See CHANGELOG.md."
      env:
        GH_TOKEN: ${{ github.token }}
        GH_REPO: ${{ github.repository }}
