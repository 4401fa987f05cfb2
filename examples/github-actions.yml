# Copy to .github/workflows/, with wordbmc's sources at tools/wordbmc (as a submodule, say).
name: safety
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          submodules: true

      # The command is built again only when its sources change.
      - id: sources
        run: echo "hash=$(git rev-parse HEAD:tools/wordbmc)" >> "$GITHUB_OUTPUT"
      - id: command
        uses: actions/cache/restore@v6
        with:
          path: ~/.cargo/bin/wordbmc
          key: wordbmc-command-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.hash }}
      - if: steps.command.outputs.cache-hit != 'true'
        run: cargo install --locked --path tools/wordbmc/bmc
      - if: steps.command.outputs.cache-hit != 'true'
        uses: actions/cache/save@v6
        with:
          path: ~/.cargo/bin/wordbmc
          key: ${{ steps.command.outputs.cache-primary-key }}
      - run: python3 -m pip install 'pyslang==12.*'

      # Each run starts from the latest cache. It saves its own even if a property fails or the time runs out.
      - id: proofs
        uses: actions/cache/restore@v6
        with:
          path: wordbmc-cache
          key: wordbmc-proofs-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: wordbmc-proofs-
      - run: wordbmc prove stage.sv --reset rst_n=0 --all --timeout 600 --cache wordbmc-cache --junit report.xml --vcd failure.vcd
      - if: always()
        uses: actions/cache/save@v6
        with:
          path: wordbmc-cache
          key: ${{ steps.proofs.outputs.cache-primary-key }}

      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: wordbmc
          path: |
            report.xml
            failure.vcd
