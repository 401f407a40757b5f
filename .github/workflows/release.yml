name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      RELEASE_TAG: ${{ github.ref_name }}
    steps:
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
      - run: scripts/release
      - run: uv build --wheel
      - run: gh release create "$RELEASE_TAG" dist/hbp.zip dist/*.whl --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
