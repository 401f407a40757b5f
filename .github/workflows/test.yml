name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
  schedule:
    # The end-to-end tests use the newest Home Assistant, which changes when this code does not.
    - cron: "17 4 * * 4"

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: astral-sh/setup-uv@v7
      - run: .ci/run
