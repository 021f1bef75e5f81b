# Builds all that is handed out, and keeps it with the run. It publishes nothing: that is done by hand, from these files.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - name: Test the command
        # The pages' commands are written for the tools of Linux.
        run: "cargo test --locked --test command -- --skip docs::"
      - name: Build the archive
        run: .ci/archive
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: 1.95.0
          manylinux: auto
          args: --locked --out dist --target-dir target/wheels
      - name: Try the wheel
        run: |
          python -m pip install --no-index dist/*.whl
          python -m sseq instances/barber.lp | grep PARACOHERENT
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist/*
          if-no-files-found: error

  web:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - name: Build the npm package and the page
        run: |
          playground/pack dist
          playground/build
          tar -C playground/dist -czf dist/sseq-playground.tar.gz .
      - uses: actions/upload-artifact@v4
        with:
          name: web
          path: dist/*
          if-no-files-found: error
