name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    container:
      image: node:20-bookworm
      # Without an init process, killed solvers would linger as zombies.
      options: --init
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
